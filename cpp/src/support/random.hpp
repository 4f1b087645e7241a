// Seeded draws that are the same with every standard library, as <random>'s distributions are not.
#pragma once

#include <cmath>
#include <cstdint>
#include <random>

#include "spherecast/types.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// In (0, 1).
  double uniform() { return (static_cast<double>(engine_() >> 12U) + 0.5) * 0x1p-52; }

  /// In [0, count).
  Index below(Index count) { return static_cast<Index>(uniform() * real(count)); }

  double normal() {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * std::cos(2 * kPi * uniform());
  }

  /// A unit vector tangent at `base`, in a uniformly drawn direction.
  Point direction(const PointRef& base) {
    Point draw(base.size());
    for (double& coordinate : draw) coordinate = normal();
    draw -= draw.dot(base) * base;
    return draw.normalized();
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace spherecast::detail
