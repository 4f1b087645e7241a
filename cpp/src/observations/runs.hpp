// When a part has been blank, or zero, for long enough to be gone.
#pragma once

#include <algorithm>

#include "spherecast/types.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {

/// The fewest rows of a long run, among `rows` that last `row_days` each (0 if undated), where the
/// part has come back from a run of `longest_other`. All are conventions.
inline Index long_run(Index rows, double row_days, Index longest_other = 0) {
  constexpr double kFewest = 4;
  constexpr double kEnough = 60;
  constexpr double kEnoughDays = 180;
  const double enough = std::min(real(rows) / 10, row_days > 0 ? kEnoughDays / row_days : kEnough);
  return std::max(rounded(std::clamp(enough, kFewest, kEnough)), 2 * longest_other + 1);
}

}  // namespace spherecast::detail
