// First and second moments of generators.
#pragma once

#include "autoregression/generators.hpp"

namespace spherecast::detail {

/// The sum of the generators in [begin, end), over threads.
Matrix total_of(const Generators& generators, Index begin, Index end, const Execution& execution);

/// For lags 0 to `max_lag`, the sums of products whose later member lies in [begin, end) and whose
/// earlier one is at or after `floor`.
Vector lagged_sums(const Generators& generators, Index begin, Index end, Index floor, Index max_lag,
                   const Execution& execution);

struct Moments {
  Matrix mean;
  Vector sums;    ///< Of products about the mean, by lag, over the pairs that are present.
  Vector counts;  ///< Of those pairs.
};

Moments moments_of(const Generators& generators, Index max_lag, const Execution& execution);

}  // namespace spherecast::detail
