// Data that several test files use.
#pragma once

#include <doctest/doctest.h>

#include <array>

#include "spherecast/execution.hpp"
#include "spherecast/simulate.hpp"
#include "spherecast/types.hpp"

namespace spherecast::testing {

inline constexpr std::array kAllKernels = {Kernels::kPortable, Kernels::kAvx2, Kernels::kAvx512};

inline Matrix simulated(Index length, Index dimension = 7, std::uint64_t seed = 1) {
  SimulationOptions options;
  options.length = length;
  options.dimension = dimension;
  options.seed = seed;
  return simulate(options).observed;
}

/// Points on the equator of the sphere in `dimension` coordinates.
inline Matrix on_equator(const Vector& angles, Index dimension = 3) {
  Matrix points = Matrix::Zero(angles.size(), dimension);
  points.col(0) = angles.array().cos();
  points.col(1) = angles.array().sin();
  return points;
}

inline double largest_gap(const Matrix& a, const Matrix& b) {
  return (a - b).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
}

}  // namespace spherecast::testing
