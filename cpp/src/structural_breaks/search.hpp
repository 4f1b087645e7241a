// The search for breaks in a series that has been checked.
#pragma once

#include "spherecast/breaks.hpp"

namespace spherecast::detail {

/// What `find_breaks` does.
std::vector<Break> search_breaks(const Matrix& series, const std::vector<Season>& seasons,
                                 const Execution& execution);

}  // namespace spherecast::detail
