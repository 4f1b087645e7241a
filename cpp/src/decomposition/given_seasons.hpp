// Checks on the periods that a caller gives.
#pragma once

#include <vector>

#include "spherecast/seasons.hpp"

namespace spherecast::detail {

/// Throws InputError unless the bound and the hints make sense.
void require_search(const SeasonSearch& search);

/// `seasons` without those of period 1, and each with its harmonics: all of them for a single whole
/// period, as in the paper, and otherwise as many as `series` supports. Throws InputError.
std::vector<Season> complete_seasons(const std::vector<Season>& seasons, const MatrixRef& series,
                                     const Execution& execution);

}  // namespace spherecast::detail
