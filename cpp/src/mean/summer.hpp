// Takes a batch of weighted sums in one pass over a cloud.
#pragma once

#include <array>

#include "mean/cloud.hpp"

namespace spherecast::detail {

struct Tally {
  Point sum;
  kernels::Spread spread;
};

/// What to sum, and where the answer goes.
struct Errand {
  const Weights* weights;
  const double* centre;
  Tally* tally;
};

/// The first `count` errands.
struct Errands {
  std::array<Errand, kernels::kBatch> items{};
  Index count = 0;

  void add(const Errand& errand) { items[count++] = errand; }
};

/// A sum is the same to the last bit in any batch, and on any number of threads.
class Summer {
 public:
  /// Both arguments must outlive this object.
  Summer(const Cloud& cloud, const Execution& execution);

  /// Each overwrites the errands' tallies, with what the kernel of its name sums.
  void sum_points(const Errands& errands) { take(kernels_.add_points, errands); }
  void sum_pulls(const Errands& errands) { take(kernels_.add_pulls, errands); }

 private:
  void take(kernels::Summation kernel, const Errands& errands);
  void take_within(StripRange range, kernels::Summation kernel, const Errands& errands);

  const Cloud& cloud_;
  const Execution& execution_;
  const kernels::Table& kernels_;
  Aligned partials_;
};

}  // namespace spherecast::detail
