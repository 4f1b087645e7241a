#include <doctest/doctest.h>

#include <Eigen/Cholesky>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <vector>

#include "auto/combination.hpp"
#include "auto/directions.hpp"
#include "auto/member.hpp"
#include "design/civil.hpp"
#include "sphere/series.hpp"
#include "spherecast/auto.hpp"
#include "spherecast/errors.hpp"
#include "spherecast/intervals.hpp"
#include "spherecast/simulate.hpp"
#include "support/numbers.hpp"
#include "support/quantile.hpp"
#include "support/random.hpp"

namespace spherecast {
namespace {

using detail::real;

Matrix seasonal_rows(Index length, Index dimension = 5) {
  SimulationOptions options;
  options.length = length;
  options.dimension = dimension;
  return simulate(options).observed;
}

Execution on_threads(int threads) { return {threads, Kernels::kAvx512, nullptr}; }

double largest_gap(const Matrix& a, const Matrix& b) {
  return (a - b).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
}

/// The covariance of rows s and t, less the noise, written out from the model's definition.
double covariance(const detail::Member& model, const Season& season, Index s, Index t) {
  const double shared_steps = real(std::min(s, t) + 1);
  double sum = 1e6 + shared_steps * model.level + model.drift * real((s + 1) * (t + 1));
  // Each step adds to the level the slope of the row before, damped.
  for (Index i = 0; i <= s; ++i) {
    for (Index j = 0; j <= t; ++j) {
      sum += model.slope * std::pow(model.damping, 2 + std::abs(i - j)) /
             (1 - model.damping * model.damping);
    }
  }
  const double memory = model.ar_coefficients.front();
  sum += model.ar_variance * std::pow(memory, std::abs(s - t)) / (1 - memory * memory);
  for (Index k = 1; k <= season.harmonics; ++k) {
    sum += (model.season + shared_steps * model.season_change / season.period) *
           std::pow(real(k), -model.smoothness) *
           std::cos(2 * detail::kPi * real(k * (s - t)) / season.period);
  }
  return sum;
}

TEST_CASE("A member forecasts the conditional mean of its Gaussian model, gaps included") {
  const detail::Member model{0.5, 0.1, 0.02, 0.8, 0.01, 0.7, 2, 0.3, 1, 100, {0.6}};
  const Season season{6.5, 2};
  const Index length = 24;
  const Index horizon = 5;
  Matrix series = seasonal_rows(length, 3);
  for (const Index row : {4, 5, 23}) series.row(row).setConstant(detail::kNaN);

  const detail::Plan plan{
      detail::settings_of(1), {season}, Matrix{{0.6, 0, 0.8}}, {model}, {Matrix::Ones(4, 2)}};
  detail::Ensemble ensemble = detail::Ensemble::at(plan, series, 0, {});
  ensemble.run(series, length, {});
  const Matrix forecast =
      detail::Combination(plan.settings, ensemble, plan.weights, detail::steps_to(horizon))
          .forecast(ensemble, {}, {});

  const std::vector<Index> rows = detail::present_rows(series);
  const Index count = detail::length_of(rows);
  Matrix joint = model.noise * Matrix::Identity(count, count);
  Matrix offsets(count, series.cols());
  for (Index i = 0; i < count; ++i) {
    offsets.row(i) = series.row(rows[i]) - series.row(0);
    for (Index j = 0; j < count; ++j) joint(i, j) += covariance(model, season, rows[i], rows[j]);
  }
  const Matrix solved = joint.llt().solve(offsets);
  for (Index h = 0; h < horizon; ++h) {
    Point expected = series.row(0);
    for (Index i = 0; i < count; ++i) {
      expected += covariance(model, season, rows[i], length + h) * solved.row(i);
    }
    CHECK(largest_gap(forecast.row(h), expected) < 1e-7);
  }
}

TEST_CASE("An autoregression's variance and forecasts follow their closed forms") {
  const double a = 0.6;
  const double b = -0.3;
  CHECK(detail::stationary_variance({a, b}) ==
        doctest::Approx((1 - b) / ((1 + b) * ((1 - b) * (1 - b) - a * a))));
  CHECK(std::isinf(detail::stationary_variance({0.7, 0.4})));

  detail::StructuralModel model;
  model.ar_variance = 1;
  model.ar_coefficients = {a, b};
  const Vector loadings =
      detail::FilterBank({model}, {{}}, Point::Zero(1), {}).loadings({1, 2}, 2).col(0);
  CHECK(largest_gap(loadings, Vector{{1, 0, 1, a, b, 1, 0, 2, a * a + b, a * b}}) < 1e-15);
}

TEST_CASE("A frame is a rotation whose first axes are its directions") {
  const Matrix series = seasonal_rows(40, 9);
  const Matrix directions =
      detail::principal_directions(series, detail::present_rows(series), 6, {});
  const detail::Frame frame(directions);
  CHECK(largest_gap(frame.into(directions, {}).cwiseAbs(), Matrix::Identity(6, 9)) < 1e-14);
  CHECK(largest_gap(frame.out_of(frame.into(series, {}), {}), series) < 1e-14);
  CHECK(largest_gap(frame.into(series, {}).rowwise().norm(), Vector::Ones(40)) < 1e-14);
}

TEST_CASE("Easter falls as in the almanacs") {
  // 23 March 2008, 25 April 1943, 19 April 1981, 18 April 1954, 31 March 2024.
  for (const Index day : {13'961, -9'748, 4'126, -5'737, 19'813}) {
    CHECK(detail::days_since_easter(day) == 0);
    CHECK(detail::days_since_easter(day + 50) == 50);
  }
}

TEST_CASE("A quantile by selection is that of the sorted sample, ties included") {
  detail::Random random(3);
  for (Index count = 1; count < 200; count += 7) {
    Vector values = Vector::NullaryExpr(count, [&] { return real(random.below(1 + count % 30)); });
    Vector sorted = values;
    std::sort(sorted.begin(), sorted.end());
    for (const double probability : {0.0, 0.31, 0.9, 1.0}) {
      CHECK(detail::quantile_of(values, probability) ==
            detail::quantile_of_sorted(sorted, probability));
    }
  }
}

TEST_CASE("The principal directions are those of the steps, strongest first") {
  Matrix series = Matrix::Zero(64, 4);
  for (Index t = 0; t < series.rows(); ++t) {
    series(t, 2) = std::cos(2.0 * real(t));
    series(t, 0) = 1e-3 * std::cos(0.7 * real(t));
  }
  const Matrix found = detail::principal_directions(series, detail::present_rows(series), 3, {});
  REQUIRE(found.rows() == 2);
  CHECK(largest_gap(found.cwiseAbs(), Matrix{{0, 0, 1, 0}, {1, 0, 0, 0}}) < 1e-3);
}

TEST_CASE("Auto's plan rebuilds it exactly, on any number of threads") {
  const Matrix series = seasonal_rows(300, 40);
  const Auto tuned(series, AutoOptions{}, on_threads(1));
  const Matrix expected = tuned.forecast(30).mean;
  CHECK(Auto(series, tuned.plan(), on_threads(3)).forecast(30).mean == expected);
  CHECK(Auto(series, AutoOptions{}, on_threads(3)).forecast(30).mean == expected);
  CHECK(tuned.forecast(7).mean == expected.topRows(7));
}

TEST_CASE("Auto's replay and one-step predictions use the rows before them alone") {
  // Long enough for the window to move between the origins.
  Matrix series = seasonal_rows(3200, 3);
  series.middleRows(2590, 10).setConstant(detail::kNaN);
  const Auto model(series, AutoOptions{12.0, {}});
  const Matrix predictions = model.in_sample({}).mean;
  const std::vector<Index> origins{model.earliest_origin(), 900, 2600, 3100, 3199};
  Index received = 0;
  const auto compare = [&](Index i, const Matrix& replayed) {
    CHECK(replayed == Auto(series.topRows(origins[i]), model.plan()).forecast(9).mean);
    if (origins[i] > 3000) CHECK(largest_gap(replayed.row(0), predictions.row(origins[i])) < 1e-12);
    ++received;
  };
  model.replay(origins, 9, compare, {});
  CHECK(received == 5);
  CHECK(is_gap(predictions, 0));
  CHECK(predictions.bottomRows(3199).allFinite());
  CHECK_THROWS_AS(model.replay({3201}, 9, compare, {}), InputError);
}

Matrix rehearsed(const FittedModel& model, Index origin, const std::vector<Index>& steps) {
  Matrix forecast;
  model.rehearse({origin}, steps, [&](Index, const Matrix& mean) { forecast = mean; }, {});
  return forecast;
}

TEST_CASE("A rehearsal's weights know nothing of the rows that it forecasts") {
  const Matrix series = seasonal_rows(200);
  const Auto model(series, AutoOptions{12.0, {}});
  AutoPlan plan = model.plan();
  const auto first = static_cast<Index>(plan.parameters.at("held_out").front());
  REQUIRE(first <= 2 * series.rows() / 3);
  const auto forecast = [&](Index origin) -> Matrix {
    return Auto(series.topRows(origin), plan).forecast(5).mean({1, 4}, Eigen::indexing::all);
  };
  CHECK(rehearsed(model, first - 1, {2, 5}) == forecast(first - 1));
  CHECK(rehearsed(model, first, {2, 5}) != forecast(first));
  for (AutoMember& member : plan.members) {
    member.parameters["weights"] = member.parameters["earlier_weights"];
  }
  CHECK(rehearsed(model, first, {2, 5}) == forecast(first));
  CHECK_THROWS_AS(rehearsed(model, first, {5, 2}), InputError);
}

TEST_CASE("An update is the fit of the same plan, whether or not it can go on from the last") {
  Observations all;
  all.points = seasonal_rows(400);
  all.predictors = Vector::NullaryExpr(400, [](Index t) { return std::sin(real(t * t)); });
  all.columns = {{"push", Predictor::Type::kNumber, -1, ""}};
  all.points.col(0) += 0.2 * all.predictors;
  all.points.rowwise().normalize();
  const auto first = [&](Index rows) {
    Observations some = all;
    some.points = all.points.topRows(rows);
    some.predictors = all.predictors.topRows(rows);
    return some;
  };
  const Future future{3, {}, Matrix::Ones(3, 1), {}};
  Auto model(first(384));
  REQUIRE(!model.plan().variances.empty());
  for (Index rows = 385; rows <= 392; ++rows) {
    const Uncertainty before(model);
    model = model.updated(first(rows));
    const Auto whole(first(rows), model.plan());
    CHECK(model.forecast(future).mean == whole.forecast(future).mean);
    CHECK(model.keeps_errors() == (rows != 390));
    if (model.keeps_errors()) {
      CHECK(before.moved_to(model).radius(3, 90) == Uncertainty(whole).radius(3, 90));
    }
  }
  all.points.row(10) = all.points.row(11);
  CHECK(!model.updated(first(393)).keeps_errors());
}

TEST_CASE("Auto's window and leads follow the settings of its algorithm") {
  const Matrix series = seasonal_rows(100);
  detail::Plan plan{detail::settings_of(1), {}, Matrix(0, series.cols()), {}, {}};
  CHECK(detail::window_start(plan, detail::present_rows(series), 100) == 0);
  plan.settings.window_rows = 40;
  CHECK(detail::window_start(plan, detail::present_rows(series), 95) == 50);

  // A random walk has all the weight at lead 1, and a fixed mean from lead 2 on.
  plan.settings.leads = {1, 2};
  plan.members = {{0, 1, 0, 0, 0, 0, 0, 0, 0, 100, {}}, {1, 0, 0, 0, 0, 0, 0, 0, 0, 100, {}}};
  plan.weights = {Vector{{1.0, 0.0}}, Vector{{0.0, 1.0}}};
  detail::Ensemble ensemble = detail::Ensemble::at(plan, series, 0, {});
  ensemble.run(series, 100, {});
  const Matrix forecast = detail::Combination(plan.settings, ensemble, plan.weights, {1, 2})
                              .forecast(ensemble, {}, {})
                              .rowwise()
                              .normalized();
  CHECK(largest_gap(forecast.row(0), series.row(99)) < 1e-12);
  CHECK(largest_gap(forecast.row(1), series.colwise().sum().normalized()) < 1e-7);
}

TEST_CASE("Auto refuses a malformed plan") {
  const Matrix series = seasonal_rows(60);
  const AutoPlan sound = Auto(series).plan();
  const auto setting = [](const char* name, const std::vector<double>& values) {
    return [=](AutoPlan& plan) { plan.members.front().parameters[name] = values; };
  };
  const std::vector<std::function<void(AutoPlan&)>> faults{
      [](AutoPlan& plan) { plan.members.clear(); },
      [](AutoPlan& plan) { plan.members.erase(plan.members.begin()); },
      [](AutoPlan& plan) { plan.members.front().parameters.erase("noise"); },
      [](AutoPlan& plan) { plan.members.front().parameters["weights"].front() = detail::kNaN; },
      [](AutoPlan& plan) { plan.parameters.clear(); },
      [](AutoPlan& plan) { plan.parameters["directions"].pop_back(); },
      [](AutoPlan& plan) { plan.parameters["directions"].front() += 0.1; },
      [](AutoPlan& plan) { plan.seasons = {{12, 7}}; },
      [](AutoPlan& plan) { plan.seasons = {{detail::kNaN, 1}}; },
      [](AutoPlan& plan) { plan.seasons = {{1e9, 100'000'000}}; },
      setting("level", {-1}),
      setting("level", {detail::kInfinity}),
      setting("level", {1, 1}),
      setting("damping", {1}),
      setting("autoregression", {0.7, 0.4}),
      setting("weights", {1}),
      setting("earlier_weights", {1}),
      setting("faint", {-1}),
      [](AutoPlan& plan) { plan.parameters["faint_seasons"] = {7, 4}; },
      [](AutoPlan& plan) { plan.parameters["faint_seasons"] = {7, detail::kNaN}; },
      [](AutoPlan& plan) { plan.parameters["held_out"] = {30, detail::kInfinity}; },
  };
  for (const auto& damage : faults) {
    AutoPlan plan = sound;
    damage(plan);
    CHECK_THROWS_WITH_AS(Auto(series, plan), doctest::Contains("plan is malformed"), InputError);
  }
}

TEST_CASE("Auto asks for an upgrade when a plan is from a later release") {
  const Matrix series = seasonal_rows(60);
  const AutoPlan known = Auto(series).plan();
  CHECK(known.algorithm == kAutoAlgorithm);
  const std::vector<std::function<void(AutoPlan&)>> novelties{
      [](AutoPlan& plan) { plan.algorithm = kAutoAlgorithm + 1; },
      [](AutoPlan& plan) { plan.algorithm = 0; },
      [](AutoPlan& plan) { plan.parameters["breaks"] = {}; },
      [](AutoPlan& plan) { plan.members.back().parameters["cycle"] = {1}; },
      [](AutoPlan& plan) { plan.members.front().parameters = {{"cycle", {1}}}; },
  };
  for (const auto& add : novelties) {
    AutoPlan plan = known;
    add(plan);
    CHECK_THROWS_WITH_AS(Auto(series, plan), doctest::Contains("upgrade spherecast"), InputError);
  }
}

TEST_CASE("Auto can be cancelled while it filters") {
  const Matrix series = seasonal_rows(2000);
  const AutoPlan plan = Auto(series.topRows(60)).plan();
  int polls = 0;
  const Execution impatient{1, Kernels::kAvx512, [&] {
                              if (++polls == 3) throw std::domain_error("stop");
                            }};
  CHECK_THROWS_AS(Auto(series, plan, impatient), std::domain_error);
}

}  // namespace
}  // namespace spherecast
