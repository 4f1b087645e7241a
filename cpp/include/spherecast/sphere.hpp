// Geometry of the unit sphere, row by row.
//
// Each argument is n x d, or 1 x d to serve every row. Points must have length 1 within 1e-6, and
// are normalised. Anything else, or shapes that do not match, throws InputError.
#pragma once

#include "spherecast/types.hpp"

namespace spherecast::sphere {

/// n angles between `a` and `b`: 2 atan2(|a - b|, |a + b|), exact near 0 and near pi.
Vector distance(const MatrixRef& a, const MatrixRef& b);

/// n x d: cos|v| base + sin|v| v / |v|. Throws InputError unless `v` is tangent at `base`.
Matrix exp(const MatrixRef& base, const MatrixRef& v);

/// n x d: the tangent vector at `base` that `exp` takes to `y`. Throws InputError at the antipode.
Matrix log(const MatrixRef& base, const MatrixRef& y);

/// n x d: turns `y`, a point or any other vector, by the rotation that takes `src` to `dst` within
/// their plane: the paper's M_{src->y}(dst), in O(d). Throws InputError if antipodes leave no such
/// plane.
Matrix rotate(const MatrixRef& src, const MatrixRef& dst, const MatrixRef& y);

}  // namespace spherecast::sphere
