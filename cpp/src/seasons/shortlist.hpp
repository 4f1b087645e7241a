// A quick look at the whole spectrum, to pick the few periods that deserve a test.
#pragma once

#include <vector>

#include "seasons/local_spectrum.hpp"

namespace spherecast::detail::seasons {

/// Empirical, as those in shortlist.cpp; so is the next.
inline constexpr Index kTestedHarmonics = 12;

/// A lone line may be up to this harmonic of its season.
inline constexpr Index kLargestMultiple = 8;

/// The periods that a search may return.
struct PeriodRange {
  double longest = 0;

  /// These may be a little longer.
  std::vector<double> hints;
};

/// Periods with the harmonics to test, the most promising first.
std::vector<Season> shortlist(const LocalSpectrum& local, const PeriodRange& range);

}  // namespace spherecast::detail::seasons
