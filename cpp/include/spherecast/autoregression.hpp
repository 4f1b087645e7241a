// Yule-Walker estimation with scalar coefficients, for a series of vectors.
#pragma once

#include <variant>

#include "spherecast/types.hpp"

namespace spherecast {

/// The largest autoregressive order.
inline constexpr Index kMaxOrder = 1000;

struct OrderOptions {
  /// A rule, or an order from 1 up. Select::kPaper slides a window of 70% of the rows and takes the
  /// order with the least mean one-step distance; Select::kAuto scores at most 128 of its origins.
  std::variant<Select, Index> order = Select::kAuto;

  /// The largest order that a rule considers. A short series lowers it.
  Index max_order = 20;
};

/// `max_lag` + 1 values for `vectors` (T x d) about their average: at lag k, the sum of inner
/// products over T - k. Throws InputError unless the values are finite and 0 <= `max_lag` < T.
Vector autocovariances(const MatrixRef& vectors, Index max_lag);

/// The p coefficients that lags 0 to p give. Throws InputError unless 1 <= p <= kMaxOrder and the
/// lags are positive definite, as they must be for a stationary model; the divisor T - k does not
/// ensure it.
Vector yule_walker(const VectorRef& autocovariances);

}  // namespace spherecast
