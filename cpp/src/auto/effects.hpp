// What Auto's regression says of each predictor, event and term of the calendar.
#pragma once

#include <vector>

#include "auto/adjustment.hpp"

namespace spherecast::detail {

std::vector<Effect> effects_of(const Adjustment& fit, const Coefficients& coefficients);

}  // namespace spherecast::detail
