// Sorting by position.
#pragma once

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "spherecast/types.hpp"

namespace spherecast::detail {

inline std::vector<Index> given_order(Index count) {
  std::vector<Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

/// The positions of `values`, none of them NaN, from the least up. Ties keep their order.
inline std::vector<Index> ascending_order(const VectorRef& values) {
  std::vector<Index> order = given_order(values.size());
  if (std::is_sorted(values.begin(), values.end())) return order;
  std::sort(order.begin(), order.end(),
            [&](Index a, Index b) { return std::pair(values[a], a) < std::pair(values[b], b); });
  return order;
}

}  // namespace spherecast::detail
