#include <algorithm>

#include "regression/smoother.hpp"
#include "regression/weights.hpp"
#include "sphere/checks.hpp"
#include "spherecast/regression.hpp"
#include "support/numbers.hpp"
#include "support/ordering.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

std::vector<Index> checked_order(const VectorRef& values, const char* name) {
  detail::require_finite(values, name);
  detail::require(values.size() == 0 || values.cwiseAbs().maxCoeff() < detail::kLargestSquarable,
                  name, " is too large to square; rescale it");
  return detail::ascending_order(values);
}

}  // namespace

Matrix local_frechet(const VectorRef& x, const MatrixRef& points, const VectorRef& xout,
                     double bandwidth, const Smoothing& smoothing, const Execution& execution) {
  detail::require(x.size() == points.rows(), "x has ", x.size(), " values for ", points.rows(),
                  " points; give one for each");
  detail::require_bandwidth(bandwidth);
  const std::vector<Index> order = checked_order(x, "x");
  const std::vector<Index> out_order = checked_order(xout, "xout");
  detail::require(x.size() > 1 && x[order.front()] < x[order.back()],
                  "too few rows: a line needs at least two distinct x");

  const detail::Smoother smoother(x(order), detail::PackedPoints::checked(points, order, execution),
                                  smoothing);
  Matrix ascending = smoother.solve(xout(out_order), bandwidth, execution);
  if (std::is_sorted(out_order.begin(), out_order.end())) return ascending;
  Matrix out(ascending.rows(), ascending.cols());
  for (Index i = 0; i < out.rows(); ++i) out.row(out_order[i]) = ascending.row(i);
  return out;
}

}  // namespace spherecast
