// Lasting changes of level.
#pragma once

#include <vector>

#include "spherecast/execution.hpp"
#include "spherecast/seasons.hpp"
#include "spherecast/types.hpp"

namespace spherecast {

struct Break {
  /// The first observed row at the new level.
  Index row = 0;

  /// Unit vectors: the level at that row without the break and with it, the seasons aside.
  Point before;
  Point after;

  /// Of each coordinate of `after` less `before`.
  Point standard_error;
};

/// The breaks of `series` (T x d unit vectors, gaps allowed), earliest first, with allowance for a
/// trend, autocorrelation, outliers and the given `seasons`, such as those of `find_seasons`. A
/// series of under 16 rows that are not gaps has none.
///
/// Throws CellError for a row that is no unit vector, and InputError for a season whose period is
/// below 2 or whose harmonics are not from 1 to period / 2.
std::vector<Break> find_breaks(const MatrixRef& series, const std::vector<Season>& seasons = {},
                               const Execution& execution = {});

}  // namespace spherecast
