// The directions in which a series moves most.
#pragma once

#include <vector>

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail {

/// At most `most` orthonormal rows: roughly the principal directions of the steps between the
/// `rows` of `series`. They turn with the data, even where two directions are equally strong.
Matrix principal_directions(const Matrix& series, const std::vector<Index>& rows, Index most,
                            const Execution& execution);

}  // namespace spherecast::detail
