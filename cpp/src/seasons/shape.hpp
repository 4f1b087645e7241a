// How many harmonics a season needs.
#pragma once

#include <vector>

#include "seasons/local_spectrum.hpp"

namespace spherecast::detail::seasons {

struct Shape {
  Season season;

  /// The positions of the harmonics that are worth their noise.
  Positions lines;

  /// The power of each harmonic beyond that of the noise.
  std::vector<double> excess;
};

/// The shape of `season`, whose `harmonics` are the fewest to look at.
Shape shape_of(const LocalSpectrum& local, const Season& season);

/// The harmonic that is a season in itself, as a day is within a week; 0 if there is none.
Index inner_season(const Shape& shape);

}  // namespace spherecast::detail::seasons
