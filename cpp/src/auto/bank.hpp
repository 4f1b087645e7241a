// The members that Auto tries on every series.
#pragma once

#include <vector>

#include "auto/dynamics.hpp"

namespace spherecast::detail {

struct Candidate {
  const char* trend;  ///< In words; so is `season`.
  const char* season;
  double favour;  ///< The log of its weight before any evidence, but for a constant.

  /// With a transient but no autoregression, the coefficients are estimated from the series.
  Dynamics dynamics;
};

std::vector<Candidate> candidates();

}  // namespace spherecast::detail
