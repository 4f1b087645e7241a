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
  require(bandwidth > 1e-150 && bandwidth < 1e150, "the bandwidth is ", bandwidth,
          "; give a positive, finite number");
}

LocalWeights::LocalWeights(Kernel kernel, const Execution& execution)
    : kernel_(kernel), kernels_(kernels_for(execution)) {}

void LocalWeights::open_window(const VectorRef& x, double at, double radius) {
  const double slack = 8 * kEpsilon * (radius + std::abs(at));
  first_ = count_below(x, at - radius - slack);
  count_ = count_up_to(x, at + radius + slack) - first_;
  if (buffer_.size() < count_) buffer_.resize(std::min(x.size(), count_ + count_ / 4));
}

// Far from the data every Gaussian weight underflows, but only their ratios matter. A line needs
// two distinct x, so the weights are scaled to the second nearest, and the nearest is capped.
void LocalWeights::fill_gaussian(const VectorRef& x, double at, double bandwidth, Index nearest) {
  constexpr double kNegligibleExponent = 42;
  constexpr double kLargestExponent = 200;
  const double second = distance_to_second(x, at, nearest);
  const double rate = 0.5 / (bandwidth * bandwidth);
  open_window(x, at, std::sqrt(second * second + kNegligibleExponent / rate));

  const auto offsets = x.segment(first_, count_).array() - at;
  const double closest = std::abs(x[nearest] - at);
  const double lead = std::min(kLargestExponent, (second - closest) * (second + closest) * rate);
  auto weights = buffer_.head(count_).array();
  weights = ((second - offsets.abs()) * (second + offsets.abs()) * rate - lead).min(0.0);
  kernels_.exponentiate(buffer_.data(), count_);
  if (kernel_ == Kernel::kGausvar) weights *= 5 - (offsets / bandwidth).square();
}

void LocalWeights::fill_compact(const VectorRef& x, double at, double bandwidth) {
  open_window(x, at, bandwidth);
  for (Index i = 0; i < count_; ++i) {
    const double z = (x[first_ + i] - at) / bandwidth;
    const double parabola = 1 - z * z;
    double weight = 1;
    if (kernel_ != Kernel::kRect)
      weight = kernel_ == Kernel::kEpan ? parabola : parabola * parabola;
    buffer_[i] = std::abs(z) <= 1 ? weight : 0;
  }
}

bool LocalWeights::weigh(const VectorRef& x, double at, double bandwidth) {
  if (x.size() == 0 || x[0] == x[x.size() - 1]) return false;
  const Index nearest = nearest_to(x, at);
  if (kernel_ == Kernel::kGauss || kernel_ == Kernel::kGausvar) {
    fill_gaussian(x, at, bandwidth, nearest);
  } else {
    fill_compact(x, at, bandwidth);
  }

  // Centred moments, measured from the nearest x, do not cancel as the paper's raw ones do.
  auto weights = buffer_.head(count_).array();
  const auto offsets = x.segment(first_, count_).array() - x[nearest];
  const double total = weights.sum();
  const double centre = (weights * offsets).sum() / total;
  const double tilt = (at - x[nearest] - centre) / (weights * (offsets - centre).square()).sum();
  if (!std::isfinite(tilt)) return false;
  weights *= 1 / total + tilt * (offsets - centre);
  return true;
}

}  // namespace spherecast::detail
