#include "fixtures.hpp"
#include "spherecast/spherecast.hpp"
#include "support/numbers.hpp"

namespace spherecast::testing {
namespace {

constexpr double kPlantedSlope = 0.05;
constexpr double kPlantedFair = -0.2;

/// A line, a week, a predictor that follows the week in part, and a fair on every 17th day.
Observations planted_days(Index count) {
  Observations past;
  const Vector days = Vector::LinSpaced(count, 0, detail::real(count - 1));
  const Vector week = (2 * detail::kPi / 7 * days.array()).sin();
  past.dates = {days, days.array() + 1};
  past.predictors = week.array() + days.array().square().sin();
  past.columns = {{"heat", Predictor::Type::kNumber, -1, ""}};
  Vector angles = 0.002 * days + 0.1 * week + kPlantedSlope * past.predictors;
  for (Index day = 3; day < count; day += 17) {
    past.events.push_back({"fair", day});
    angles[day] += kPlantedFair;
  }
  past.points = on_equator(angles);
  return past;
}

Observations first_days(Observations past, Index count) {
  past.points.conservativeResize(count, Eigen::NoChange);
  past.predictors.conservativeResize(count, Eigen::NoChange);
  past.dates.starts.conservativeResize(count);
  past.dates.ends.conservativeResize(count);
  return past;
}

TpsarOptions weekly_options(double bandwidth) {
  TpsarOptions options;
  options.bandwidth = bandwidth;
  options.period = 7.0;
  options.order = Index{1};
  return options;
}

double turn_of(const Effect& effect) {
  const Point after = effect.baseline + effect.change;
  return std::atan2(after[1], after[0]) - std::atan2(effect.baseline[1], effect.baseline[0]);
}

}  // namespace

TEST_CASE("a decomposition recovers planted effects, and rotates back into the series") {
  const Observations past = planted_days(140);
  const Decomposition parts = decompose(past, weekly_options(0.2));
  REQUIRE(parts.effects.size() == 2);
  const Effect& heat = parts.effects[0];
  CHECK(std::abs(turn_of(heat) / (heat.to - heat.from) - kPlantedSlope) < 1e-6);
  CHECK(std::abs(turn_of(parts.effects[1]) - kPlantedFair) < 1e-6);

  Matrix rebuilt = sphere::rotate(parts.detrended_mean, parts.regression, parts.resid);
  rebuilt = sphere::rotate(parts.detrended_mean, parts.seasonal, rebuilt);
  CHECK(largest_gap(sphere::rotate(parts.observed_mean, parts.trend, rebuilt), past.points) <
        1e-12);
}

TEST_CASE("TPSAR replays what a fit to the rows before the origin forecasts") {
  const Observations past = planted_days(140);
  const Future future{5,
                      {past.dates.starts.segment(70, 5), past.dates.ends.segment(70, 5)},
                      past.predictors.middleRows(70, 5),
                      {}};
  const Tpsar early(first_days(past, 70), weekly_options(0.4));
  Matrix replayed;
  const auto keep = [&](Index, const Matrix& mean) { replayed = mean; };
  Tpsar(past, weekly_options(0.2)).replay({70}, 5, keep, {});
  CHECK(largest_gap(replayed, early.forecast(future).mean) < 1e-10);
  CHECK(largest_gap(replayed, past.points.middleRows(70, 5)) < 0.03);

  CHECK_THROWS_AS((void)early.forecast(5), InputError);
  CHECK_THROWS_AS((void)early.forecast(Future{5, {}, future.predictors, {}}), InputError);
}

TEST_CASE("dates alone change nothing for TPSAR") {
  const Observations past{simulated(70), planted_days(70).dates, {}, {}, {}};
  const Tpsar dated(past);
  CHECK(largest_gap(dated.forecast(6).mean, Tpsar(past.points).forecast(6).mean) == 0);
  CHECK(dated.decomposition().regression.size() == 0);
  CHECK(dated.effects().empty());
  CHECK_THROWS_AS((void)dated.forecast(Future{2, {}, Matrix::Ones(2, 1), {}}), InputError);
}

}  // namespace spherecast::testing
