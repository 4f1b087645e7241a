// Sorting by position.
#pragma once

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "spherecast/types.hpp"

namespace spherecast::detail {

/// The positions of `values`, none of them NaN, from the least up. Ties keep their order.
inline std::vector<Index> ascending_order(const VectorRef& values) {
  std::vector<Index> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  if (std::is_sorted(values.begin(), values.end())) return order;
  std::sort(order.begin(), order.end(),
            [&](Index a, Index b) { return std::pair(values[a], a) < std::pair(values[b], b); });
  return order;
}

}  // namespace spherecast::detail
