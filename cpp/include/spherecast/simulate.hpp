// The simulation of Xu and Shang.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "spherecast/types.hpp"

namespace spherecast {

/// Everything happens around mu, which is (1, ..., d) normalised. The defaults are the paper's.
struct SimulationOptions {
  Index length = 120;
  Index dimension = 7;

  /// Of the stationary autoregression of the residuals.
  std::vector<double> coefficients{0.5};

  /// The season is a circle of radius `amplitude` around mu. Period 1 means none.
  double period = 12;
  double amplitude = 0.3;

  /// The length of the trend, a geodesic through mu toward the first three axes.
  double drift = 0.6;

  /// Of the von Mises-Fisher innovations; 20 d if not given.
  std::optional<double> concentration;

  std::uint64_t seed = 0;
};

/// observed = rotate(mu, trend, rotate(mu, seasonal, resid)). Each is length x dimension.
struct Simulation {
  Matrix observed;
  Matrix trend;
  Matrix seasonal;
  Matrix resid;
};

/// The same options give the same series. Throws InputError for a length below 1, a dimension below
/// 2, over 200 million values, a period below 1, an amplitude above pi, a concentration that is not
/// positive, or coefficients that are not stationary.
Simulation simulate(const SimulationOptions& options = {});

}  // namespace spherecast
