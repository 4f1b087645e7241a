// The weights of local linear regression.
#pragma once

#include "kernels/kernels.hpp"
#include "spherecast/regression.hpp"

namespace spherecast::detail {

/// Throws InputError unless `bandwidth` is a positive number.
void require_bandwidth(double bandwidth);

/// Computes weights for one output after another in the same buffer.
class LocalWeights {
 public:
  LocalWeights(Kernel kernel, const Execution& execution);

  /// Weighs `x`, which ascends, for the output `at`. False if they determine no line there.
  bool weigh(const VectorRef& x, double at, double bandwidth);

  /// The position in `x` of the first weight. Outside the window, weights are 0 or below rounding.
  [[nodiscard]] Index first() const { return first_; }

  /// They sum to 1, and are negative on the far side of an output near or beyond an end.
  [[nodiscard]] VectorRef values() const { return buffer_.head(count_); }

 private:
  void open_window(const VectorRef& x, double at, double radius);
  void fill_gaussian(const VectorRef& x, double at, double bandwidth, Index nearest);
  void fill_compact(const VectorRef& x, double at, double bandwidth);

  Kernel kernel_;
  const kernels::Table& kernels_;
  Vector buffer_;
  Index first_ = 0;
  Index count_ = 0;
};

}  // namespace spherecast::detail
