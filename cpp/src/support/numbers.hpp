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

constexpr double real(Index count) { return static_cast<double>(count); }

inline Index rounded(double value) { return static_cast<Index>(std::llround(value)); }

inline Index rounded_up(double value) { return static_cast<Index>(std::ceil(value)); }

template <class Container>
Index length_of(const Container& container) {
  return static_cast<Index>(container.size());
}

}  // namespace spherecast::detail
