// Fourier terms: the columns of a design that describe seasons.
#pragma once

#include <vector>

#include "spherecast/seasons.hpp"

namespace spherecast::detail {

/// The longest period, or 1 if there is no season.
double longest_period(const std::vector<Season>& seasons);

std::vector<double> periods_of(const std::vector<Season>& seasons);

/// For a pilot run, whose findings finer detail seldom changes: at most 12 harmonics each.
std::vector<Season> pilot_seasons(std::vector<Season> seasons);

/// The number of columns: a cosine and a sine for each harmonic of each season, in that order.
Index fourier_term_count(const std::vector<Season>& seasons);

/// Fills `terms` (count x fourier_term_count) with the rows from `first` on. At row t, harmonic k
/// of period m has the angle 2 pi k t / m.
void write_fourier_terms(const std::vector<Season>& seasons, double first,
                         Eigen::Ref<Matrix> terms);

/// The same for `count` rows, as a new matrix.
Matrix fourier_terms(const std::vector<Season>& seasons, Index first, Index count);

}  // namespace spherecast::detail
