// Which values of a predictor its reported effect compares.
#pragma once

#include <vector>

#include "design/design.hpp"

namespace spherecast::detail {

/// Effects with their name, column, `from` and `to` alone. A number goes from its lower quartile to
/// its upper one, or over its range if these are equal. A category goes from the commonest to each
/// of the others. A constant has none.
std::vector<Effect> comparisons(const Matrix& predictors, const std::vector<Predictor>& columns);

}  // namespace spherecast::detail
