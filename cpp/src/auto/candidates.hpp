// The candidates that Auto tries on every series.
#pragma once

#include <vector>

#include "auto/member.hpp"

namespace spherecast::detail {

struct Candidate {
  const char* trend;  ///< In words, as is `season`. Saved plans hold these names.
  const char* season;

  /// With an AR variance but no AR coefficients, those are estimated from the series.
  Member member;

  /// Its log weight before any data.
  double log_prior;
};

/// Those with faint seasons are tried only where there are some.
std::vector<Candidate> candidates();

}  // namespace spherecast::detail
