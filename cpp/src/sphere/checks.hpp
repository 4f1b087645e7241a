// Checks on the points that public functions receive.
#pragma once

#include <vector>

#include "sphere/geometry.hpp"
#include "spherecast/types.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {

/// The fewest rows that a decomposition or a model takes.
inline constexpr Index kFewestRows = 6;

/// A squared length this near 1 is off by rounding alone.
inline constexpr double kSquaredRounding = 16 * kEpsilon;

/// Throws CellError at the first value that is NaN or infinite.
void require_finite(const MatrixRef& values, const char* name);

/// Scales `point` to length 1. Throws CellError, naming `row`, if it is not near that already.
void normalise(PointOut point, Index row);

/// A normalised copy of `points`. Throws InputError unless they are unit vectors.
Matrix unit_points(const MatrixRef& points, const char* name);

/// Likewise for a series, in which a row with any NaN becomes a gap. It must have `fewest` rows
/// that are not gaps, and at most half may be.
Matrix unit_series(const MatrixRef& series, Index fewest = kFewestRows);

/// The rows of `series` that are not gaps.
std::vector<Index> present_rows(const MatrixRef& series);

}  // namespace spherecast::detail
