#include <doctest/doctest.h>

#include <cmath>

#include "spherecast/breaks.hpp"
#include "spherecast/decomposition.hpp"
#include "spherecast/errors.hpp"
#include "structural_breaks/shift_scores.hpp"
#include "support/random.hpp"

using namespace spherecast;

TEST_CASE("in white noise, a shift's score gives the least squares estimate beside a line") {
  constexpr Index kRows = 40;
  constexpr Index kShift = 13;
  detail::Random random(1);
  Matrix values(kRows, 1);
  for (Index t = 0; t < kRows; ++t) values(t, 0) = random.normal();
  const Vector ramp = Vector::LinSpaced(kRows, -1, 1).normalized();
  Vector step = Vector::Zero(kRows);
  step.tail(kRows - kShift).setOnes();
  step.array() -= step.mean();
  step -= step.dot(ramp) * ramp;

  const auto fit = detail::breaks::shift_scores(values, {}, {1});
  CHECK(fit.information[kShift] == doctest::Approx(step.squaredNorm()));
  CHECK(fit.scores(kShift, 0) == doctest::Approx(step.dot(values.col(0))));

  // In a random walk it is the jump less the drift of the other rows.
  const auto walk = detail::breaks::shift_scores(values, {}, {0, 1});
  const double jump = values(kShift, 0) - values(kShift - 1, 0);
  const double drift = (values(kRows - 1, 0) - values(0, 0) - jump) / (kRows - 2);
  CHECK(walk.scores(kShift, 0) / walk.information[kShift] == doctest::Approx(jump - drift));
}

TEST_CASE("a step is found, goes into the trend, and can be given") {
  detail::Random random(2);
  Matrix series(80, 2);
  for (Index t = 0; t < series.rows(); ++t) {
    const double angle = 0.01 * random.normal() + (t >= 50 ? 0.2 : 0);
    series.row(t) << std::cos(angle), std::sin(angle);
  }
  const std::vector<Break> found = find_breaks(series);
  REQUIRE(found.size() == 1);
  CHECK(found[0].row == 50);
  CHECK(std::abs(std::asin(found[0].after[1]) - std::asin(found[0].before[1]) - 0.2) < 0.02);

  const Decomposition parts = decompose(series);
  CHECK(parts.trend(50, 1) - parts.trend(49, 1) > 0.18);
  DecompositionOptions options;
  options.bandwidth = parts.bandwidth;
  options.breaks = parts.breaks;
  CHECK(decompose(series, options).trend == parts.trend);

  options.breaks[0].row = 80;
  CHECK_THROWS_AS(decompose(series, options), InputError);
  CHECK_THROWS_AS(find_breaks(series, {{12, 0}}), InputError);
  CHECK(find_breaks(series.topRows(3)).empty());
}
