// Completing a row of which only some parts are known.
#pragma once

#include "spherecast/observations.hpp"

namespace spherecast::detail {

/// Whether the row says anything of the shares: two parts are known, and not all are 0.
bool tells_ratios(const PartialRow& partial);

/// The unit vector whose blank parts are those of `guess`, and whose others keep their ratios.
Point completed(const PartialRow& partial, const PointRef& guess);

}  // namespace spherecast::detail
