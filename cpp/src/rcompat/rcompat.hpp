// The numbers behind spherecast.rcompat that R's frechet 0.3.0 defines and the library does not.
//
// Bad input throws InputError, in the words of R's arguments.
#pragma once

#include <cstdint>
#include <utility>

#include "spherecast/execution.hpp"
#include "spherecast/regression.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail::rcompat {

/// `yin` with rows of length 1, and whether R would warn: a squared length is off by over 1e-6.
std::pair<Matrix, bool> standardised(const MatrixRef& yin);

/// The least and the greatest bandwidth that LocSpheReg takes.
std::pair<double, double> bandwidth_range(const VectorRef& xin, const VectorRef& xout,
                                          Kernel kernel);

/// The bandwidth that LocSpheReg chooses after `set.seed(seed)`: Brent's minimum, within
/// `bandwidth_range`, of the squared error on held-out points from the middle three fifths of
/// `xin`. Up to 30 such points are held out singly, and more in 10 random folds.
double choose_bandwidth(const VectorRef& xin, const MatrixRef& yin, const VectorRef& xout,
                        Kernel kernel, std::int32_t seed, const Execution& execution);

/// The gradient of arccos(x . y) in y, taken in the surrounding space: -x / sqrt(1 - (x . y)^2).
Point distance_gradient(const PointRef& x, const PointRef& y);

/// Its Hessian, d x d: -(x . y) x x' / (1 - (x . y)^2)^(3/2).
Matrix distance_hessian(const PointRef& x, const PointRef& y);

/// d x (d - 1). Column j is the unit tangent at `x` along which polar angle j falls.
Matrix polar_frame(const PointRef& x);

/// The point whose radius is `polar[0]`, whose longitude is `polar[1]`, and whose latitudes follow.
Point from_polar(const PointRef& polar);

}  // namespace spherecast::detail::rcompat
