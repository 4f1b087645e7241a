// Harmonic regression: least squares on the Fourier terms of one or several seasons.
#pragma once

#include <vector>

#include "spherecast/seasons.hpp"

namespace spherecast::detail {

/// The number of terms: a constant, then the Fourier terms.
Index harmonic_terms(const std::vector<Season>& seasons);

/// terms x d: the coefficients that best give `vectors` (T x d; rows of NaN are left out). Terms
/// that the rows cannot tell apart, such as a harmonic that two seasons share, split their part.
/// Any `others` (T x k) are fitted beside them, and their coefficients are left out.
Matrix fit_harmonics(const std::vector<Season>& seasons, const MatrixRef& vectors,
                     const Execution& execution, const Matrix& others = {});

/// count x d: the fitted vectors at the rows from `first` on.
Matrix evaluate_harmonics(const std::vector<Season>& seasons, const MatrixRef& coefficients,
                          Index first, Index count, const Execution& execution);

}  // namespace spherecast::detail
