// Parts that have long been zero, and the rows at which they came or went.
#pragma once

#include <vector>

#include "spherecast/types.hpp"

namespace spherecast::detail {

/// The parts of `series` whose run of zeros up to `origin` is long, and far longer than any that
/// they came back from. Zeros at the very start are such a run only within the longest `period`.
std::vector<Index> dormant_parts(const Matrix& series, Index origin, double row_days,
                                 double period);

/// The rows, ascending, at which a part begins or ends with a leap.
std::vector<Index> entries_and_exits(const Matrix& series, double row_days);

}  // namespace spherecast::detail
