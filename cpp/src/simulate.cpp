#include "spherecast/simulate.hpp"

#include <algorithm>

#include "sphere/geometry.hpp"
#include "sphere/tangents.hpp"
#include "statespace/representation.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

using detail::Random;
using detail::real;

// The simulation that docs/method.md describes.
constexpr Index kBurnIn = 500;
constexpr double kConcentrationPerCoordinate = 20;

// Marsaglia and Tsang (2000).
double draw_gamma(double shape, Random& random) {
  if (shape < 1) {
    const double shrink = std::pow(random.uniform(), 1 / shape);
    return shrink * draw_gamma(shape + 1, random);
  }
  const double scale = shape - 1.0 / 3;
  while (true) {
    const double normal = random.normal();
    const double cube = std::pow(1 + normal / std::sqrt(9 * scale), 3);
    if (cube > 0 &&
        std::log(random.uniform()) < normal * normal / 2 + scale * (1 - cube + std::log(cube))) {
      return scale * cube;
    }
  }
}

// The distance of a von Mises-Fisher draw from its centre (Wood, 1994), in versines throughout so
// that a high concentration loses no precision.
double draw_angle(Index dimension, double concentration, Random& random) {
  const double freedom = real(dimension - 1);
  const double b = freedom / (2 * concentration + std::hypot(2 * concentration, freedom));
  const double mode = 2 * b / (1 + b);
  while (true) {
    const double part = draw_gamma(freedom / 2, random);
    const double beta = part / (part + draw_gamma(freedom / 2, random));
    const double versine = 2 * b * beta / (1 - (1 - b) * beta);
    const double ratio = (mode + versine - mode * versine) / (mode * (2 - mode));
    if (concentration * (mode - versine) + freedom * std::log(ratio) >=
        std::log(random.uniform())) {
      return 2 * std::asin(std::sqrt(std::min(1.0, versine / 2)));
    }
  }
}

void check(const SimulationOptions& options, double concentration) {
  // Conventions that keep memory and arithmetic within bounds.
  constexpr double kMostCells = 2e8;
  constexpr double kLongestDrift = 1e6;
  constexpr double kMostConcentration = 1e100;
  detail::require(
      options.length >= 1 && options.dimension >= 2 &&
          (real(options.length) + real(kBurnIn)) * real(options.dimension) <= kMostCells,
      "cannot simulate ", options.length, " rows of ", options.dimension,
      " coordinates; give at least 1 and 2, and at most 200 million values");
  detail::require(options.period >= 1 && std::isfinite(options.period), "the period is ",
                  options.period, "; give at least 1");
  detail::require(
      std::abs(options.amplitude) <= detail::kPi && std::abs(options.drift) <= kLongestDrift,
      "the amplitude and the drift must be angles in radians");
  detail::require(concentration > 0 && concentration < kMostConcentration, "the concentration is ",
                  concentration, "; give a positive, finite number");
  detail::require(std::isfinite(detail::stationary_variance(options.coefficients)),
                  "the coefficients are not those of a stationary process; make them smaller");
}

Matrix draw_noise(const SimulationOptions& options, double concentration, const Point& mu) {
  const Index order = detail::length_of(options.coefficients);
  Random random(options.seed);
  Matrix noise(kBurnIn + options.length, mu.size());
  for (Index t = 0; t < noise.rows(); ++t) {
    const double angle = draw_angle(mu.size(), concentration, random);
    noise.row(t) = angle * random.direction(mu);
    for (Index lag = 1; lag <= std::min(order, t); ++lag) {
      noise.row(t) += options.coefficients[lag - 1] * noise.row(t - lag);
    }
  }
  return noise.bottomRows(options.length);
}

Point without(const Point& vector, const Point& unit) { return vector - vector.dot(unit) * unit; }

}  // namespace

Simulation simulate(const SimulationOptions& options) {
  const Index rows = options.length;
  const Index dimension = options.dimension;
  const double concentration =
      options.concentration.value_or(kConcentrationPerCoordinate * real(dimension));
  check(options, concentration);

  const Point mu = Point::LinSpaced(dimension, 1, real(dimension)).normalized();
  Point heading = Point::Zero(dimension);
  heading.head(std::min<Index>(3, dimension)).setOnes();
  heading = without(heading, mu).normalized();
  const Point east = without(Point::Unit(dimension, 0), mu).normalized();
  Point north = Point::Zero(dimension);
  if (dimension > 2) north = without(without(Point::Unit(dimension, 1), mu), east).normalized();

  Matrix trend(rows, dimension);
  Matrix seasonal(rows, dimension);
  const double amplitude = options.period == 1 ? 0 : options.amplitude;
  for (Index t = 0; t < rows; ++t) {
    const double phase = 2 * detail::kPi * std::fmod(real(t + 1), options.period) / options.period;
    trend.row(t) = options.drift * (real(t + 1) / real(rows) - 0.5) * heading;
    seasonal.row(t) = amplitude * (std::cos(phase) * east + std::sin(phase) * north);
  }

  Simulation out{Matrix(rows, dimension), detail::exp_rows(mu, std::move(trend), {}),
                 detail::exp_rows(mu, std::move(seasonal), {}),
                 detail::exp_rows(mu, draw_noise(options, concentration, mu), {})};
  for (Index t = 0; t < rows; ++t) {
    detail::rotate_into(mu, out.seasonal.row(t), out.resid.row(t), out.observed.row(t));
    detail::rotate_into(mu, out.trend.row(t), out.observed.row(t), out.observed.row(t));
  }
  return out;
}

}  // namespace spherecast
