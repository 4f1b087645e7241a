// Checks on the points that public functions receive.
#pragma once

#include "sphere/geometry.hpp"
#include "spherecast/types.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {

/// A squared length this near 1 is off by rounding alone.
inline constexpr double kSquaredRounding = 16 * kEpsilon;

/// Wide enough for single precision, and for values printed to seven digits.
inline constexpr double kInputTolerance = 1e-6;

/// Throws InputError unless the rows have at least 2 coordinates.
void require_sphere(const MatrixRef& points, const char* name);

/// Throws CellError at the first value that is NaN or infinite.
void require_finite(const MatrixRef& values, const char* name);

/// Scales `point` to length 1. Throws CellError, naming `row`, if it is not near that already.
void normalise(PointOut point, Index row);

/// A normalised copy of `points`. Throws InputError unless they are unit vectors.
Matrix unit_points(const MatrixRef& points, const char* name);

}  // namespace spherecast::detail
