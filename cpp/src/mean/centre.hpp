// The reference mean of a series, which a model needs whether or not it is unique.
#pragma once

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail {

/// The note of a model that fell back on extrinsic means.
inline constexpr const char* kSpreadNote =
    "the data are spread too widely, or extrapolated too far, for a unique intrinsic mean "
    "everywhere, so extrinsic means (normalised averages) stand in";

/// The intrinsic mean of the rows that are not gaps; with a note, a stand-in if there is none.
Point centre_of(const MatrixRef& series, Notes& notes, const Execution& execution);

}  // namespace spherecast::detail
