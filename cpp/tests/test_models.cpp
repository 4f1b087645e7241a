#include <memory>
#include <thread>

#include "fixtures.hpp"
#include "spherecast/spherecast.hpp"
#include "support/numbers.hpp"

namespace spherecast::testing {
namespace {

std::vector<std::unique_ptr<FittedModel>> every_model(const Matrix& series,
                                                      const Execution& execution = {}) {
  std::vector<std::unique_ptr<FittedModel>> models;
  models.push_back(std::make_unique<Tpsar>(series, TpsarOptions{}, execution));
  models.push_back(std::make_unique<Sar>(series, OrderOptions{}, execution));
  models.push_back(std::make_unique<Dsar>(series, OrderOptions{Select::kAuto, 3}, execution));
  models.push_back(std::make_unique<SeasonalNaive>(series, SeasonalNaiveOptions{}, execution));
  return models;
}

}  // namespace

TEST_CASE("the paper's tuning finds the simulated period, and the parts recombine") {
  DecompositionOptions options;
  options.bandwidth = Select::kPaper;
  options.period = Select::kPaper;
  const Decomposition parts = decompose(simulated(120), options);
  REQUIRE(parts.seasons.size() == 1);
  CHECK(parts.seasons[0].period == 12);
  const Matrix detrended = sphere::rotate(parts.detrended_mean, parts.seasonal, parts.resid);
  CHECK(largest_gap(sphere::rotate(parts.observed_mean, parts.trend, detrended), parts.observed) <
        1e-12);
}

TEST_CASE("tuned options repeat a fit") {
  const Tpsar model(simulated(72));
  CHECK(largest_gap(Tpsar(model.series(), model.tuned()).forecast(5).mean,
                    model.forecast(5).mean) == 0);
}

TEST_CASE("DSAR continues a steady turn, also in the span of wide data") {
  const Vector angles = Vector::LinSpaced(15, 0, 2.8);
  for (const Index dimension : {2, 20}) {
    const Matrix path = on_equator(angles, dimension);
    CHECK(largest_gap(Dsar(path.topRows(12)).forecast(3).mean, path.bottomRows(3)) < 1e-12);
  }
}

TEST_CASE("Yule-Walker recovers an autoregression from its autocovariances") {
  // For coefficients (0.6, -0.3): r1 = 0.6 / 1.3 and r2 = 0.6 r1 - 0.3.
  const double first = 0.6 / 1.3;
  CHECK(largest_gap(yule_walker(Vector{{1, first, 0.6 * first - 0.3}}), Vector{{0.6, -0.3}}) <
        1e-15);
  CHECK_THROWS_AS(yule_walker(Vector{{1, 1.1}}), InputError);
}

TEST_CASE("every model forecasts through gaps, with intervals and diagnostics") {
  Matrix series = simulated(48, 3).cwiseAbs();
  for (const Index row : {0, 17, 18, 47}) series(row, 1) = detail::kNaN;
  for (const auto& model : every_model(series)) {
    const Matrix mean = model->forecast(4).mean;
    const Uncertainty uncertainty(*model);
    const Bounds bounds = uncertainty.bounds(mean, Composition(), 90);
    const Matrix shares = Composition().from_sphere(mean);
    CHECK((bounds.lower.array() <= shares.array() && shares.array() <= bounds.upper.array()).all());
    CHECK((uncertainty.radius(4, 95).array() > uncertainty.radius(4, 80).array()).all());
    CHECK(largest_gap(uncertainty.paths(mean, 3, 1).rowwise().norm(), Vector::Ones(12)) < 1e-12);
    CHECK(diagnose(decompose(series), *model).unusual.size() == 5);
    CHECK_THROWS_AS((void)model->forecast(0), InputError);
    CHECK_THROWS_AS(model->replay({0}, 1, {}, {}), InputError);
  }
}

TEST_CASE("threads change no result, and may share a model") {
  const Matrix series = simulated(3000, 3);
  const auto alone = every_model(series, {1, Kernels::kAvx512, nullptr});
  const auto together = every_model(series, {3, Kernels::kAvx512, nullptr});
  for (std::size_t i = 0; i < alone.size(); ++i) {
    Matrix elsewhere;
    std::thread other([&] { elsewhere = together[i]->forecast(6).mean; });
    const Matrix here = together[i]->forecast(6).mean;
    other.join();
    CHECK(largest_gap(here, alone[i]->forecast(6).mean) == 0);
    CHECK(largest_gap(here, elsewhere) == 0);
  }
}

TEST_CASE("a poll that throws cancels a fit") {
  struct Cancelled : std::exception {};
  CHECK_THROWS_AS(Tpsar(simulated(120), {}, {1, Kernels::kAvx512, [] { throw Cancelled(); }}),
                  Cancelled);
}

TEST_CASE("intervals leave a note just when they rest on the naive forecast's errors") {
  const Matrix series = simulated(24);
  const Uncertainty fallen_back(SeasonalNaive(series, {23.0, {}}));
  const Uncertainty naive(SeasonalNaive(series, {1.0, {}}));
  REQUIRE(fallen_back.notes().size() == 1);
  CHECK(fallen_back.notes().front().find("naive forecast") != std::string::npos);
  CHECK(naive.notes().empty());
  CHECK(Uncertainty(SeasonalNaive(series, {21.0, {}})).notes().empty());
}

}  // namespace spherecast::testing
