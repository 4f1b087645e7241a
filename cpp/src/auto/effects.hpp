// What Auto's regression says of each predictor, event and term of the calendar.
#pragma once

#include <vector>

#include "auto/adjustment.hpp"

namespace spherecast::detail {

/// On the scale of the series: a baseline need not have length 1.
std::vector<Effect> effects_of(const Adjustment& fit, const Coefficients& coefficients);

}  // namespace spherecast::detail
