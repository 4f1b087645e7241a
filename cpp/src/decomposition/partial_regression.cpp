#include "decomposition/partial_regression.hpp"

#include <algorithm>
#include <utility>

#include "decomposition/components.hpp"
#include "design/fourier.hpp"
#include "mean/centre.hpp"
#include "mean/solver.hpp"
#include "sphere/geometry.hpp"
#include "sphere/series.hpp"
#include "sphere/tangents.hpp"
#include "support/numbers.hpp"
#include "support/ordering.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// Each mean weighs every row, so the cost of solving them all grows with the square of this.
constexpr Index kMostSolvedRows = 1000;

// Within this angle of a point the sphere is flat to six digits.
constexpr double kFlatAngle = 1e-3;

// A column of which trend and season leave less than this share is one of them, but for rounding.
constexpr double kLeastOwnShare = 1e-3;

Matrix centred_columns(Matrix values) {
  const Point mean = values.colwise().mean();
  values.rowwise() -= mean;
  return values;
}

/// What the trend and the seasons of `like` leave of `columns`, at the `present` rows. The columns
/// are drawn small around a pole, so that they pass through the very steps that the series did.
Matrix own_variation(const Matrix& columns, const std::vector<Index>& present,
                     const Decomposition& like, Smoothing smoothing, const Execution& execution) {
  const Matrix given = columns(present, Eigen::indexing::all);
  const double scale = kFlatAngle / std::max(1.0, given.rowwise().norm().maxCoeff());
  Matrix points = Matrix::Constant(columns.rows(), columns.cols() + 1, kNaN);
  for (const Index row : present) {
    points.row(row) << scale * columns.row(row), 1;
    points.row(row).normalize();
  }
  smoothing.estimator = Estimator::kExtrinsic;
  const Matrix resid =
      backfit(std::move(points), like.bandwidth, like.seasons, smoothing, execution).resid;
  Matrix left =
      centred_columns(resid(present, Eigen::indexing::all).leftCols(columns.cols()) / scale);
  for (Index j = 0; j < left.cols(); ++j) {
    const double size = given.col(j).norm();
    if (size == 0 || left.col(j).norm() < kLeastOwnShare * size) left.col(j).setZero();
  }
  return left;
}

/// The rows less about what the trend and the seasons use up, and at least 1.
double freedom_left(const Decomposition& parts, Index rows, Kernel kernel) {
  // The smoother's trace is near K(0) / bandwidth, and 2 for a straight line.
  const double peak = kernel == Kernel::kGauss ? 0.4 : 0.75;
  const Index phases = phase_count(parts.seasons);
  const Index seasonal = phases > 0 ? phases - 1 : fourier_term_count(parts.seasons);
  return std::max(1.0, real(rows - seasonal - 2) - peak / parts.bandwidth);
}

void note_confounded(const Covariates& known, const LinearTerms& terms, const Matrix& columns,
                     const Matrix& own, Notes& notes) {
  for (Index j = 0; j < length_of(known.columns); ++j) {
    bool varies = false;
    bool varies_alone = false;
    for (const Index column : terms.columns_of(j)) {
      varies = varies || !columns.col(column).isZero(0);
      varies_alone = varies_alone || !own.col(column).isZero(0);
    }
    if (!varies || varies_alone) continue;
    add_note(notes, text("the predictor '", known.columns[j].name,
                         "' moves only with the trend and the season, which take its effect"));
  }
}

}  // namespace

PartialRegression::PartialRegression(const Matrix& series, const Covariates& known,
                                     double bandwidth, const std::vector<Season>& seasons,
                                     const std::vector<Break>& breaks, const Smoothing& smoothing,
                                     const Execution& execution)
    : estimator_(smoothing.estimator),
      present_(present_rows(series, execution)),
      terms_(known, present_) {
  const Decomposition pilot = backfit(series, bandwidth, seasons, smoothing, execution, breaks);
  const Matrix columns = terms_.rows(known, 0, series.rows());
  const Matrix own = own_variation(columns, present_, pilot, smoothing, execution);
  Notes notes;
  note_confounded(known, terms_, columns, own, notes);

  responses_ = pilot.resid(present_, Eigen::indexing::all);
  centre_ = centre_of(responses_, notes, execution);
  const Matrix tangents = centred_columns(log_rows(centre_, responses_, execution));
  ridge_ = TunedRidge(own, tangents, freedom_left(pilot, own.rows(), smoothing.kernel));
  if (estimator_ == Estimator::kExtrinsic) {
    average_ = responses_.colwise().mean();
    average_slopes_ = ridge_.slopes_of(responses_);
    centre_ = means_at(Matrix::Zero(1, columns.cols()), notes, execution);
  }

  // The pilot's trend and season hold a part of the effect, so they are fitted again without it.
  const Matrix means = means_at(columns, notes, execution);
  parts_ =
      remove_trend(recombine(pilot, pilot.trend, pilot.seasonal,
                             remove_component(means, pilot.resid, centre_, execution), execution),
                   bandwidth, smoothing, execution, breaks);
  remove_seasons(parts_, seasons, estimator_, execution);
  reference_ = parts_.detrended_mean;
  errors_ = rotate_rows(centre_, reference_, tangents - own * ridge_.slopes(), execution);
  remove_regression(parts_, series, rotate_rows(centre_, reference_, means, execution), execution);
  for (const std::string& note : notes) add_note(parts_.notes, note);
}

Matrix PartialRegression::at(const Matrix& rows, Notes& notes, const Execution& execution) const {
  return rotate_rows(centre_, reference_, means_at(rows, notes, execution), execution);
}

Matrix PartialRegression::means_at(const Matrix& rows, Notes& notes,
                                   const Execution& execution) const {
  const Index count = responses_.rows();
  Matrix means;
  if (estimator_ == Estimator::kExtrinsic) {
    means = rows * average_slopes_;
    means.rowwise() += average_;
    means.array().colwise() /= means.rowwise().norm().array().eval();
  } else if (count <= kMostSolvedRows) {
    const auto weigh = [&](Index i, Weights& weights) {
      weights.open(0, count) = ridge_.weights(rows.row(i)).array() + 1 / real(count);
      return true;
    };
    const auto accept = [](Index, Descent& descent) {
      return descent.convergence() != Convergence::kNone;
    };
    means = solve_means({responses_, given_order(count), execution},
                        {rows.rows(), estimator_, real(count), weigh, accept}, execution);
  }

  // One step of the solver from the centre, for all rows at once. It is exact on a great circle.
  Matrix stepped = exp_rows(centre_, rows * ridge_.slopes(), execution);
  if (means.size() == 0) return stepped;
  for (Index i = 0; i < means.rows(); ++i) {
    if (!is_gap(means, i)) continue;
    means.row(i) = stepped.row(i);
    add_note(notes,
             "where the regression on the predictors has no Fréchet mean, a regression in the "
             "tangent space stands in");
  }
  return means;
}

}  // namespace spherecast::detail
