#include "fixtures.hpp"
#include "observations/checks.hpp"
#include "spherecast/spherecast.hpp"
#include "support/numbers.hpp"

namespace spherecast::testing {
namespace {

Dates daily_dates(Index first, Index count) {
  const Vector starts =
      Vector::LinSpaced(count, detail::real(first), detail::real(first + count - 1));
  return {starts, starts.array() + 1};
}

}  // namespace

TEST_CASE("observations and futures of the wrong shape or content are refused") {
  const Observations sound{simulated(24),
                           daily_dates(0, 24),
                           Matrix::Ones(24, 2),
                           {{"price", Predictor::Type::kNumber, 0, "price"},
                            {"weather", Predictor::Type::kCategory, -1, ""}},
                           {{"fair", 30}}};
  CHECK_NOTHROW(detail::require_observations(sound));
  const std::vector<std::function<void(Observations&)>> faults{
      [](Observations& past) { past.dates.ends.resize(0); },
      [](Observations& past) { past.dates.ends[3] = past.dates.starts[3]; },
      [](Observations& past) { past.dates.starts[3] = detail::kNaN; },
      [](Observations& past) { past.dates = {}; },
      [](Observations& past) { past.columns.pop_back(); },
      [](Observations& past) { past.predictors(5, 0) = detail::kInfinity; },
      [](Observations& past) { past.predictors(5, 1) = 0.5; },
      [](Observations& past) { past.columns[0].part = past.points.cols(); },
      [](Observations& past) { past.columns[0].family.clear(); }};
  for (const auto& spoil : faults) {
    Observations past = sound;
    spoil(past);
    CHECK_THROWS_AS(detail::require_observations(past), InputError);
  }

  const Future undated{3, {}, Matrix::Ones(3, 2), {}};
  CHECK_NOTHROW(detail::require_future(undated, sound.columns, false));
  CHECK_THROWS_AS(detail::require_future(undated, sound.columns, true), InputError);
  CHECK_THROWS_AS(detail::require_future(undated, {}, false), InputError);
}

TEST_CASE("a model without predictors ignores dates, and refuses predictors and events") {
  const Sar model(simulated(48));
  const Dates dates = daily_dates(48, 3);
  CHECK(largest_gap(model.forecast(Future{3, dates, {}, {}}).mean, model.forecast(3).mean) == 0);
  CHECK(model.effects().empty());
  CHECK_THROWS_AS((void)model.forecast(Future{3, dates, Matrix::Ones(3, 1), {}}), InputError);
  CHECK_THROWS_AS((void)model.forecast(Future{3, dates, {}, {{"fair", 49}}}), InputError);
  CHECK_THROWS_AS((void)model.forecast(Future{}), InputError);
}

}  // namespace spherecast::testing
