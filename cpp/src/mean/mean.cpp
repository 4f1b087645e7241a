#include "spherecast/mean.hpp"

#include "mean/centre.hpp"
#include "mean/search.hpp"
#include "mean/solver.hpp"
#include "sphere/checks.hpp"
#include "sphere/series.hpp"
#include "support/ordering.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

void set_normalised(const VectorRef& given, Index count, detail::Weights& weights) {
  detail::require(given.size() == count, "there are ", given.size(), " weights for ", count,
                  " points; give one for each");
  detail::require_finite(given, "weights");
  auto scaled = weights.open(0, count);
  scaled = given / given.cwiseAbs().maxCoeff();
  const double total = scaled.sum();
  detail::require(total > detail::kCancelled * scaled.lpNorm<1>(),
                  "the weights may be negative, but their sum must be positive");
  scaled *= 1 / total;
}

}  // namespace

Mean frechet_mean(const MatrixRef& points, const VectorRef& weights, Estimator estimator,
                  const Execution& execution) {
  const Index count = points.rows();
  detail::require(count > 0, "there are no points; give at least one row");
  const auto packed = detail::PackedPoints::checked(points, detail::given_order(count), execution);
  detail::Descent descent(packed, estimator, true);
  if (weights.size() == 0) {
    descent.weights().set_equal(0, count);
  } else {
    set_normalised(weights, count, descent.weights());
  }
  detail::descend(descent, packed, execution);
  descent.make_unique(execution);
  return descent.mean();
}

Point detail::centre_of(const MatrixRef& series, Notes& notes, const Execution& execution) {
  const PackedPoints packed(series, present_rows(series, execution), execution);
  Descent descent(packed, Estimator::kIntrinsic);
  descent.weights().set_equal(0, packed.size());
  descend(descent, packed, execution);
  if (!descent.make_unique_or_fall_back(execution)) add_note(notes, kSpreadNote);
  return descent.mean().point;
}

}  // namespace spherecast
