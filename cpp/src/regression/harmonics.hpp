// Least squares on the sines and cosines of one or several seasons.
#pragma once

#include <vector>

#include "spherecast/seasons.hpp"

namespace spherecast::detail {

/// The longest period, or 1 if there is no season.
double longest_period(const std::vector<Season>& seasons);

/// A constant, then a cosine and a sine for each harmonic of each season.
Index harmonic_terms(const std::vector<Season>& seasons);

/// count x terms: the terms at the rows from `first` on.
Matrix harmonic_basis(const std::vector<Season>& seasons, Index first, Index count);

/// terms x d: the coefficients that best give `vectors` (T x d; rows of NaN are left out). Terms
/// that the rows cannot tell apart, such as a harmonic that two seasons share, split their part.
Matrix fit_harmonics(const std::vector<Season>& seasons, const MatrixRef& vectors,
                     const Execution& execution);

/// count x d: the fitted vectors at the rows from `first` on.
Matrix evaluate_harmonics(const std::vector<Season>& seasons, const MatrixRef& coefficients,
                          Index first, Index count, const Execution& execution);

}  // namespace spherecast::detail
