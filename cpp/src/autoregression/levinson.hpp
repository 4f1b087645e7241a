// Yule-Walker for every order at once.
#pragma once

#include "spherecast/types.hpp"

namespace spherecast::detail {

/// Autoregressions of orders 1 to p. Row p - 1 holds the coefficients of order p, then zeros.
struct NestedFits {
  Matrix coefficients;

  /// The orders up to this one are stationary; higher ones repeat it.
  Index stable = 0;
};

/// Levinson's recursion on lags 0 to p.
NestedFits levinson(const VectorRef& autocovariances);

/// From the centred sums of products at lags 0 to p, and the number of pairs behind each.
///
/// The paper divides each sum by its own count, which can give a singular or explosive model. The
/// orders where it does divide every sum by the first count instead, which cannot.
NestedFits solve_orders(const VectorRef& sums, const VectorRef& counts);

}  // namespace spherecast::detail
