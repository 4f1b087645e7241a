#include "spherecast/mean.hpp"

#include "mean/centre.hpp"
#include "mean/cloud.hpp"
#include "sphere/checks.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

Vector equal_weights(Index count) { return Vector::Constant(count, 1 / detail::real(count)); }

Vector normalised_weights(const VectorRef& weights, Index count) {
  detail::require(weights.size() == count, "there are ", weights.size(), " weights for ", count,
                  " points; give one for each");
  detail::require_finite(weights, "weights");
  Vector scaled = weights / weights.cwiseAbs().maxCoeff();
  const double total = scaled.sum();
  detail::require(total > 1e-13 * scaled.lpNorm<1>(),
                  "the weights may be negative, but their sum must be positive");
  scaled *= 1 / total;
  return scaled;
}

}  // namespace

Mean frechet_mean(const MatrixRef& points, const VectorRef& weights, Estimator estimator,
                  const Execution& execution) {
  const Index count = points.rows();
  detail::require(count > 0, "there are no points; give at least one row");
  const Matrix coordinates = detail::unit_columns(points, "points");
  detail::MeanSolver solver(points.cols(), execution, true);
  solver.solve(coordinates,
               weights.size() == 0 ? equal_weights(count) : normalised_weights(weights, count),
               estimator);
  return solver.mean();
}

Point detail::centre_of(const MatrixRef& series, Notes& notes, const Execution& execution) {
  const Cloud cloud(series, present_rows(series), execution);
  MeanSolver solver(cloud.dimension(), execution);
  if (!solver.insist(cloud.slice(0, cloud.size()), equal_weights(cloud.size()),
                     Estimator::kIntrinsic)) {
    add_note(notes, kSpreadNote);
  }
  return solver.mean().point;
}

}  // namespace spherecast
