#include "seasons/tail_probabilities.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"

namespace spherecast::detail::seasons {
namespace {

double normal_neg_log_p(double z) {
  constexpr double kLogRootTwoPi = 0.9189385332046727;
  constexpr double kAsymptotic = 30;  // erfc underflows from about 38 on.
  if (z > kAsymptotic) return z * z / 2 + std::log(z) + kLogRootTwoPi;
  return -std::log(std::erfc(z / std::sqrt(2.0)) / 2);
}

}  // namespace

// The variable is taken as a shifted gamma and the estimate as a gamma. The saddlepoint formula r*
// then gives the chance that variable - ratio * estimate is positive.
double ratio_neg_log_p(double ratio, const Cumulants& cumulants, double uncertainty) {
  const double scale = cumulants.third / (2 * cumulants.second);
  const double shape = cumulants.second / (scale * scale);
  const double shift = std::max(0.0, 1 - shape * scale);
  // The formula is 0 / 0 at the mean, and no value below the mean is of interest.
  constexpr double kNearMean = 1.05;
  const double discount = std::min(1.0, ratio / kNearMean);
  ratio = std::max(ratio, kNearMean);

  // The saddlepoint s is the smaller root of a s^2 - b s + c.
  const double spread = ratio * uncertainty;
  const double a = -shift * scale * spread;
  const double b = shift * (scale - spread) - shape * scale * spread - ratio * scale;
  const double c = 1 - ratio;
  const double s = 2 * c / (b - std::sqrt(b * b - 4 * a * c));

  const double above = 1 - scale * s;
  const double below = 1 + spread * s;
  const double exponent = shift * s - shape * std::log(above) - std::log(below) / uncertainty;
  const double curvature = cumulants.second / (above * above) + ratio * spread / (below * below);
  const double w = std::sqrt(-2 * exponent);
  return discount * normal_neg_log_p(w + std::log(s * std::sqrt(curvature) / w) / w);
}

double fisher_neg_log_p(double sum, double count) {
  double term = 1;
  double series = 1;
  for (Index k = 1; real(k) < count; ++k) {
    term *= sum / real(k);
    if (count < real(k + 1)) {
      return sum - std::log(series) - (count - real(k)) * std::log1p(term / series);
    }
    series += term;
  }
  return sum - std::log(series);
}

}  // namespace spherecast::detail::seasons
