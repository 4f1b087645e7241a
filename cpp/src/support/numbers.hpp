// Constants, and conversions between counts and reals.
#pragma once

#include <cmath>
#include <limits>

#include "spherecast/types.hpp"

namespace spherecast::detail {

inline constexpr double kPi = 3.141592653589793;
inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

/// Numbers between these can be squared without underflow or overflow.
inline constexpr double kSmallestSquarable = 1e-150;
inline constexpr double kLargestSquarable = 1e150;

/// The square of the means' tolerance, 1e-12: a smaller mean squared distance is rounding error.
inline constexpr double kLeastSquaredDistance = 1e-24;

constexpr double real(Index count) { return static_cast<double>(count); }

inline Index rounded(double value) { return static_cast<Index>(std::llround(value)); }

inline Index rounded_up(double value) { return static_cast<Index>(std::ceil(value)); }

template <class Container>
Index length_of(const Container& container) {
  return static_cast<Index>(container.size());
}

}  // namespace spherecast::detail
