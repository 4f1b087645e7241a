#include "regression/smoother.hpp"
#include "regression/weights.hpp"
#include "sphere/geometry.hpp"
#include "sphere/series.hpp"
#include "spherecast/bandwidth.hpp"
#include "support/brent.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

class RollingLoss {
 public:
  RollingLoss(const MatrixRef& series, const Smoothing& smoothing, const Execution& execution)
      : series_(detail::unit_series(series, execution)),
        smoother_(detail::Smoother::of_series(series_, smoothing, execution)),
        execution_(execution) {}

  double operator()(double bandwidth) const {
    const Index rows = series_.rows();
    const Index window = detail::validation_window(rows);
    const Vector starts = detail::row_times(0, rows - window, rows);
    const Vector targets = detail::row_times(window, rows - window, rows);
    const Matrix predicted =
        smoother_.solve_within(starts, targets, targets, bandwidth, execution_);

    double total = 0;
    Index scored = 0;
    for (Index i = 0; i < predicted.rows(); ++i) {
      const double error = detail::distance(predicted.row(i), series_.row(window + i));
      if (std::isnan(error)) continue;
      total += error * error;
      ++scored;
    }
    detail::require(scored > 0,
                    "too many gaps: the last 30% of the rows, which cross-validation predicts, are "
                    "all missing; give a bandwidth");
    return total / detail::real(scored);
  }

 private:
  Matrix series_;
  detail::Smoother smoother_;
  const Execution& execution_;
};

}  // namespace

double rolling_loss(const MatrixRef& series, double bandwidth, const Smoothing& smoothing,
                    const Execution& execution) {
  detail::require_bandwidth(bandwidth);
  return RollingLoss(series, smoothing, execution)(bandwidth);
}

double cross_validate_bandwidth(const MatrixRef& series, const Smoothing& smoothing,
                                const Execution& execution) {
  const RollingLoss loss(series, smoothing, execution);
  const double step = 1 / detail::real(series.rows());
  // R's frechet searches from 1.1 steps over a Gaussian's reach to a third of the range.
  constexpr double kMargin = 1.1;
  constexpr double kGaussianReach = 3;
  return detail::brent_minimum(std::cref(loss), kMargin * step / kGaussianReach, (1 - step) / 3);
}

}  // namespace spherecast
