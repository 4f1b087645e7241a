// Loops over threads whose results do not depend on how many there are.
#pragma once

#include <functional>

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail {

/// Lets the caller cancel.
inline void poll(const Execution& execution) {
  if (execution.poll) execution.poll();
}

/// The settings for work that is nested inside a parallel loop.
inline Execution serial(const Execution& execution) { return {1, execution.widest, nullptr}; }

/// Calls body(begin, end) on chunks that cover [0, count), and polls between them.
///
/// `nanoseconds` is a rough cost of one item: callers give estimates, not measurements. With
/// `count` it alone fixes the chunks, and it keeps small work off threads. Of several exceptions,
/// that of the earliest chunk is rethrown.
void parallel_for(Index count, double nanoseconds, const Execution& execution,
                  const std::function<void(Index, Index)>& body);

/// The sum of part(begin, end) over chunks of [0, count), added in order. Needs count > 0.
Matrix parallel_sum(Index count, double nanoseconds, const Execution& execution,
                    const std::function<Matrix(Index, Index)>& part);

/// The rough cost of reading a row from main memory.
inline constexpr double kFetchCost = 15;

/// The rough cost of a few sphere operations on a point with `dimension` coordinates.
inline double row_cost(Index dimension) { return 60 + 3 * static_cast<double>(dimension); }

/// Calls visit(row) for each of `rows` points with `dimension` coordinates.
template <class Visit>
void for_each_row(Index rows, Index dimension, const Execution& execution, const Visit& visit) {
  parallel_for(rows, row_cost(dimension), execution, [&](Index begin, Index end) {
    for (Index row = begin; row < end; ++row) visit(row);
  });
}

}  // namespace spherecast::detail
