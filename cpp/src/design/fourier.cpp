#include "design/fourier.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"

namespace spherecast::detail {

double longest_period(const std::vector<Season>& seasons) {
  double longest = 1;
  for (const Season& season : seasons) longest = std::max(longest, season.period);
  return longest;
}

std::vector<double> periods_of(const std::vector<Season>& seasons) {
  std::vector<double> periods;
  periods.reserve(seasons.size());
  for (const Season& season : seasons) periods.push_back(season.period);
  return periods;
}

std::vector<Season> pilot_seasons(std::vector<Season> seasons) {
  constexpr Index kPilotHarmonics = 12;  // A convention, and part of Auto's algorithm 2.
  for (Season& season : seasons) season.harmonics = std::min(season.harmonics, kPilotHarmonics);
  return seasons;
}

Index fourier_term_count(const std::vector<Season>& seasons) {
  Index count = 0;
  for (const Season& season : seasons) count += 2 * season.harmonics;
  return count;
}

// Higher harmonics follow from the first by the angle-addition formulas.
void write_fourier_terms(const std::vector<Season>& seasons, double first,
                         Eigen::Ref<Matrix> terms) {
  for (Index i = 0; i < terms.rows(); ++i) {
    Index term = 0;
    for (const Season& season : seasons) {
      const double cycles = (first + real(i)) / season.period;
      const double angle = 2 * kPi * (cycles - std::floor(cycles));
      const double first_cosine = std::cos(angle);
      const double first_sine = std::sin(angle);
      double cosine = first_cosine;
      double sine = first_sine;
      for (Index k = 0; k < season.harmonics; ++k) {
        terms(i, term++) = cosine;
        terms(i, term++) = sine;
        const double next_cosine = cosine * first_cosine - sine * first_sine;
        sine = sine * first_cosine + cosine * first_sine;
        cosine = next_cosine;
      }
    }
  }
}

Matrix fourier_terms(const std::vector<Season>& seasons, Index first, Index count) {
  Matrix terms(count, fourier_term_count(seasons));
  write_fourier_terms(seasons, real(first), terms);
  return terms;
}

}  // namespace spherecast::detail
