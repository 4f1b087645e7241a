#include "decomposition/regression_effects.hpp"

#include <algorithm>

#include "decomposition/components.hpp"
#include "design/comparisons.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

/// lags x d, for each coordinate of `errors`, which stand at the times `rows`. Bartlett's window
/// keeps every variance that is made from them positive.
Matrix tapered_autocovariances(const Matrix& errors, const std::vector<Index>& rows,
                               double freedom) {
  Matrix by_time = Matrix::Zero(rows.back() + 1, errors.cols());
  by_time(rows, Eigen::indexing::all) = errors;
  // A convention, wide because the residuals of a smooth trend are often persistent.
  const Index lags = std::min(by_time.rows(), rounded_up(2 * std::sqrt(real(errors.rows()))));
  Matrix out = Matrix::Zero(lags, errors.cols());
  for (Index lag = 0; lag < lags; ++lag) {
    for (Index t = lag; t < by_time.rows(); ++t) {
      out.row(lag) += by_time.row(t).cwiseProduct(by_time.row(t - lag));
    }
    out.row(lag) *= (1 - real(lag) / real(lags)) / freedom;
  }
  return out;
}

}  // namespace

std::vector<Effect> regression_effects(const PartialRegression& regression,
                                       const Decomposition& parts, const Covariates& known,
                                       const Execution& execution) {
  const LinearTerms& terms = regression.terms();
  std::vector<Effect> effects = comparisons(known.predictors, known.columns);
  for (const auto& event : terms.events()) {
    effects.push_back({Effect::Source::kEvent, event.first, -1, 0, 1, {}, {}, {}});
  }

  const Point level = recent_mean(parts.adjusted, parts.adjusted.rows());
  const auto at_level = [&](const Matrix& rows) {
    return rotate_rows(parts.detrended_mean, level, rows, execution);
  };
  const Matrix autocovariances = tapered_autocovariances(
      at_level(regression.errors()), regression.present(), regression.ridge().residual_freedom());
  for (Effect& effect : effects) {
    const auto row_for = [&](double value) {
      return effect.column < 0 ? terms.with_event(effect.name, value)
                               : terms.with_predictor(effect.column, value);
    };
    Matrix compared(2, terms.size());
    compared << row_for(effect.from), row_for(effect.to);
    Notes unreported;
    const Matrix points = at_level(regression.at(compared, unreported, execution));
    effect.baseline = points.row(0);
    effect.change = points.row(1) - points.row(0);
    const Point contrast = compared.row(1) - compared.row(0);
    effect.standard_error =
        regression.ridge().variance(contrast, autocovariances, regression.present()).cwiseSqrt();
  }
  return effects;
}

}  // namespace spherecast::detail
