#include "regression/weights.hpp"

#include <algorithm>

#include "support/numbers.hpp"
#include "support/products.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// Positions in an ascending `x`.
Index count_below(const VectorRef& x, double value) {
  return std::lower_bound(x.data(), x.data() + x.size(), value) - x.data();
}

Index count_up_to(const VectorRef& x, double value) {
  return std::upper_bound(x.data(), x.data() + x.size(), value) - x.data();
}

Index nearest_to(const VectorRef& x, double at) {
  const Index above = count_below(x, at);
  if (above == 0) return 0;
  return above == x.size() || at - x[above - 1] <= x[above] - at ? above - 1 : above;
}

// From `at` to the nearest x that differs from x[nearest].
double distance_to_second(const VectorRef& x, double at, Index nearest) {
  const Index below = count_below(x, x[nearest]) - 1;
  const Index above = count_up_to(x, x[nearest]);
  return std::min(below >= 0 ? std::abs(at - x[below]) : kInfinity,
                  above < x.size() ? std::abs(x[above] - at) : kInfinity);
}

}  // namespace

void require_bandwidth(double bandwidth) {
  require(bandwidth > kSmallestSquarable && bandwidth < kLargestSquarable, "the bandwidth is ",
          bandwidth, "; give a positive, finite number");
}

LocalLinearKernel::LocalLinearKernel(const Vector& x, Kernel kernel, const Execution& execution)
    : all_(&x), count_(x.size()), kernel_(kernel), kernels_(&kernels_for(execution)) {}

LocalLinearKernel LocalLinearKernel::within(double from, double to) const {
  LocalLinearKernel part = *this;
  part.first_ = count_below(*all_, from);
  part.count_ = count_below(*all_, to) - part.first_;
  return part;
}

VectorRef LocalLinearKernel::x_of(const Weights& weights) const {
  return all_->segment(weights.first(), weights.values().size());
}

Eigen::Map<Vector> LocalLinearKernel::open_window(double at, double radius,
                                                  Weights& weights) const {
  constexpr double kEdgeRounding = 8 * kEpsilon;
  const double slack = kEdgeRounding * (radius + std::abs(at));
  const Index below = count_below(x(), at - radius - slack);
  return weights.open(first_ + below, count_up_to(x(), at + radius + slack) - below);
}

// Far from the data every Gaussian weight underflows, but only their ratios matter. A line needs
// two distinct x, so the weights are scaled to the second nearest, and the nearest is capped.
Eigen::Map<Vector> LocalLinearKernel::gaussian(double at, double bandwidth, Index nearest,
                                               Weights& weights) const {
  constexpr double kNegligibleExponent = 42;  // exp(-42) is 6e-19, well under epsilon.
  constexpr double kLargestExponent = 200;    // exp(-200) is far from underflow.
  const double second = distance_to_second(x(), at, nearest);
  const double rate = 0.5 / (bandwidth * bandwidth);
  auto values = open_window(at, std::sqrt(second * second + kNegligibleExponent / rate), weights);

  const VectorRef window = x_of(weights);
  const auto offsets = window.array() - at;
  const double closest = std::abs(x()[nearest] - at);
  const double lead = std::min(kLargestExponent, (second - closest) * (second + closest) * rate);
  values = ((second - offsets) * (second + offsets) * rate - lead).min(0.0);
  kernels_->exponentiate(values.data(), values.size());
  if (kernel_ == Kernel::kGausvar) values.array() *= 5 - (offsets / bandwidth).square();
  return values;
}

Eigen::Map<Vector> LocalLinearKernel::compact(double at, double bandwidth, Weights& weights) const {
  auto values = open_window(at, bandwidth, weights);
  const VectorRef window = x_of(weights);
  for (Index i = 0; i < values.size(); ++i) {
    const double z = (window[i] - at) / bandwidth;
    const double parabola = 1 - z * z;
    const double curved = kernel_ == Kernel::kEpan ? parabola : parabola * parabola;
    const double weight = kernel_ == Kernel::kRect ? 1 : curved;
    values[i] = std::abs(z) <= 1 ? weight : 0;
  }
  return values;
}

bool LocalLinearKernel::weigh(double at, double bandwidth, Weights& weights) const {
  if (count_ == 0 || x()[0] == x()[count_ - 1]) return false;
  const Index nearest = nearest_to(x(), at);
  auto values = kernel_ == Kernel::kGauss || kernel_ == Kernel::kGausvar
                    ? gaussian(at, bandwidth, nearest, weights)
                    : compact(at, bandwidth, weights);

  // Centred moments, measured from the nearest x, do not cancel as the paper's raw ones do.
  const VectorRef window = x_of(weights);
  const double origin = x()[nearest];
  const auto offsets = window.array() - origin;
  const double total = values.sum();
  const double centre = (values.array() * offsets).sum() / total;
  const double slope_weight =
      (at - origin - centre) / (values.array() * (offsets - centre).square()).sum();
  if (!std::isfinite(slope_weight)) return false;
  values.array() *= 1 / total + slope_weight * (offsets - centre);
  return true;
}

bool LocalLinearKernel::weigh_widening(double at, double bandwidth, Weights& weights) const {
  double wider = bandwidth;
  while (!weigh(at, wider, weights)) wider *= 2;
  return wider == bandwidth;
}

}  // namespace spherecast::detail
