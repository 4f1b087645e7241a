// The weights of local linear regression.
#pragma once

#include "mean/packed_points.hpp"
#include "spherecast/regression.hpp"

namespace spherecast::detail {

/// Throws InputError unless `bandwidth` is a positive number.
void require_bandwidth(double bandwidth);

/// A kernel on the predictor `x` of packed points, which ascends and must outlive this object.
class LocalLinearKernel {
 public:
  LocalLinearKernel(const Vector& x, Kernel kernel, const Execution& execution);

  /// The same on the points whose x lies in [from, to).
  [[nodiscard]] LocalLinearKernel within(double from, double to) const;

  [[nodiscard]] Index size() const { return count_; }

  /// Sets the weights for the output `at`, or returns false if they determine no line there. They
  /// sum to 1, and are negative on the far side of an output near or beyond an end. Those left out
  /// are 0 or below rounding.
  bool weigh(double at, double bandwidth, Weights& weights) const;

  /// As `weigh`, but doubles the bandwidth until there is a line, and returns false if it had to.
  /// Needs two distinct x.
  bool weigh_widening(double at, double bandwidth, Weights& weights) const;

 private:
  [[nodiscard]] VectorRef x() const { return all_->segment(first_, count_); }
  [[nodiscard]] VectorRef x_of(const Weights& weights) const;
  Eigen::Map<Vector> open_window(double at, double radius, Weights& weights) const;
  Eigen::Map<Vector> gaussian(double at, double bandwidth, Index nearest, Weights& weights) const;
  Eigen::Map<Vector> compact(double at, double bandwidth, Weights& weights) const;

  const Vector* all_;
  Index first_ = 0;
  Index count_;
  Kernel kernel_;
  const kernels::KernelSet* kernels_;
};

}  // namespace spherecast::detail
