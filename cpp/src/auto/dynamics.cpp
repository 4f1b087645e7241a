#include "auto/dynamics.hpp"

#include <cmath>

#include "support/numbers.hpp"

namespace spherecast::detail {

// Levinson's recursion, run backwards, gives the partial autocorrelations.
double stationary_variance(std::vector<double> coefficients) {
  double variance = 1;
  while (!coefficients.empty()) {
    const double partial = coefficients.back();
    if (!(std::abs(partial) < 1)) return kInfinity;
    coefficients.pop_back();
    const std::vector<double> reversed(coefficients.rbegin(), coefficients.rend());
    for (Index lag = 0; lag < length_of(coefficients); ++lag) {
      coefficients[lag] = (coefficients[lag] + partial * reversed[lag]) / (1 - partial * partial);
    }
    variance /= 1 - partial * partial;
  }
  return variance;
}

}  // namespace spherecast::detail
