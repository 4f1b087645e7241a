// Finding the seasons of a series without being told where to look.
#pragma once

#include <vector>

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast {

struct Season {
  /// Rows in a cycle, at least 2. Exactly whole unless the data or a hint call for a fraction.
  double period = 0;

  /// Sine and cosine pairs that describe its shape, from 1 to period / 2.
  Index harmonics = 0;
};

struct SeasonSearch {
  /// The longest period to consider; 0 leaves it to the length of the series.
  Index max_period = 0;

  /// Periods that a calendar suggests, such as 7 and 365.25 for days. The data still decide.
  std::vector<double> hints;
};

/// The seasons of `series` (T x d, gaps allowed), strongest first; none if it has none, or
/// under 8 rows that are not gaps. The rows must be finite, and are not checked; hints below 2 are
/// ignored. It throws no InputError.
std::vector<Season> find_seasons(const MatrixRef& series, const SeasonSearch& search = {},
                                 const Execution& execution = {});

/// The season of a known `period`, with as many harmonics as `series` (as above) supports: 1 if the
/// period is below 2 or above T, or the rows are under 8. It throws no InputError.
Season shape_season(const MatrixRef& series, double period, const Execution& execution = {});

}  // namespace spherecast
