#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <vector>

#include "seasons/dct.hpp"
#include "seasons/fft.hpp"
#include "seasons/tail_probabilities.hpp"
#include "spherecast/seasons.hpp"
#include "spherecast/simulate.hpp"
#include "support/numbers.hpp"
#include "support/random.hpp"

using namespace spherecast;
using detail::kPi;
using detail::real;

namespace {

using Periods = std::vector<double>;

Periods periods_of(const Matrix& series, const SeasonSearch& search = {}) {
  Periods periods;
  for (const Season& season : find_seasons(series, search)) periods.push_back(season.period);
  return periods;
}

Matrix simulated(Index length, double period, Index dimension = 7) {
  SimulationOptions options;
  options.length = length;
  options.period = period;
  options.dimension = dimension;
  return simulate(options).observed;
}

// Points near the last axis, moved along the first by `pattern`.
Matrix patterned(Index length, double noise, const std::function<double(double)>& pattern) {
  detail::Random random(1);
  Matrix series(length, 4);
  for (Index t = 0; t < length; ++t) {
    for (Index axis = 0; axis < 3; ++axis) series(t, axis) = noise * random.normal();
    series(t, 0) += pattern(real(t));
    series(t, 3) = 1;
    series.row(t).normalize();
  }
  return series;
}

double wave(double t, double period) { return 0.1 * std::cos(2 * kPi * t / period + 1); }

double december(double t) { return std::fmod(t, 12) == 11 ? 0.3 : 0; }

}  // namespace

TEST_CASE("the cosine transform equals its defining sum") {
  detail::Random random(2);
  for (const Index rows : {8, 21, 97}) {
    Eigen::MatrixXd values(rows, 3);
    for (double& value : values.reshaped()) value = random.normal();
    Eigen::MatrixXd cosines(rows, rows);
    for (Index j = 0; j < rows; ++j) {
      for (Index t = 0; t < rows; ++t) {
        cosines(j, t) =
            std::sqrt(2 / real(rows)) * std::cos(kPi * real(j) * (real(t) + 0.5) / real(rows));
      }
    }
    Eigen::MatrixXd out;
    detail::seasons::cosine_transform(values, out, {});
    CHECK((out - cosines.lazyProduct(values)).norm() < 1e-12);
  }
}

TEST_CASE("so does a long one, which is taken in pieces") {
  detail::Random random(3);
  const Index rows = 33'033;
  REQUIRE(rows >= detail::seasons::kLongTransform);
  Eigen::MatrixXd values(rows, 3);
  for (double& value : values.reshaped()) value = random.normal();
  Eigen::MatrixXd out;
  detail::seasons::cosine_transform(values, out, {});
  for (const Index j : {Index{0}, Index{1}, Index{143}, Index{10'001}, rows - 1}) {
    const Vector cosines = Vector::NullaryExpr(rows, [&](Index t) {
      return std::sqrt(2 / real(rows)) * std::cos(kPi * real(j) * (real(t) + 0.5) / real(rows));
    });
    CHECK((out.row(j) - cosines.transpose().lazyProduct(values)).norm() < 1e-10);
  }
}

TEST_CASE("tail probabilities match closed forms") {
  // An exponential variable over the mean of n others exceeds r with chance (1 + r / n)^-n.
  for (const double n : {4.0, 30.0}) {
    for (const double ratio : {2.0, 10.0, 1000.0}) {
      CHECK(detail::seasons::ratio_neg_log_p(ratio, {1, 2}, 1 / n) ==
            doctest::Approx(n * std::log1p(ratio / n)).epsilon(0.02));
    }
  }
  // The sum of three exponential variables exceeds s with chance exp(-s) (1 + s + s^2 / 2).
  CHECK(detail::seasons::fisher_neg_log_p(10, 3) == doctest::Approx(10 - std::log(61.0)));
}

TEST_CASE("short and long periods are found exactly") {
  for (const double period : {2, 3, 4, 7, 12, 52, 288, 365}) {
    CAPTURE(period);
    CHECK(periods_of(simulated(std::max<Index>(60, detail::rounded(3 * period)), period)) ==
          Periods{period});
  }
  CHECK(periods_of(simulated(40, 12, 100)) == Periods{12});
}

TEST_CASE("a fraction is given where the data demand it or a hint fits") {
  const Periods found = periods_of(simulated(2000, 52.18));
  REQUIRE(found.size() == 1);
  CHECK(std::abs(found[0] - 52.18) < 0.05);
  CHECK(periods_of(simulated(200, 52.18)) == Periods{52});
  CHECK(periods_of(simulated(200, 52.18), {0, {52.1775}}) == Periods{52.1775});
}

TEST_CASE("the data overrule a hint") {
  CHECK(periods_of(simulated(120, 13), {0, {12}}) == Periods{13});
  CHECK(periods_of(simulated(120, 6), {0, {12}}) == Periods{6});
  CHECK(periods_of(simulated(120, 1), {0, {12}}).empty());
}

TEST_CASE("no season is longer than max_period") {
  CHECK(periods_of(simulated(120, 12), {11, {12}}).empty());
  CHECK(periods_of(simulated(120, 12), {12, {}}) == Periods{12});
}

TEST_CASE("harmonics belong to their fundamental") {
  CHECK(periods_of(patterned(36, 0.01, december)) == Periods{12});
  const auto twice_a_year = [](double t) { return wave(t, 6) + 0.2 * wave(t, 12); };
  CHECK(periods_of(patterned(120, 0.01, twice_a_year)) == Periods{12});
  const auto no_fundamental = [](double t) { return wave(t, 6) + wave(t, 4); };
  CHECK(periods_of(patterned(120, 0.01, no_fundamental)) == Periods{12});
}

TEST_CASE("several seasons come strongest first") {
  const auto coprime = [](double t) { return wave(t, 7) + 2 * wave(t, 12); };
  CHECK(periods_of(patterned(400, 0.02, coprime)) == Periods{12, 7});
  const auto office = [](double t) {
    return std::fmod(t, 168) < 120 && std::abs(std::fmod(t, 24) - 13) < 5 ? 0.3 : 0;
  };
  CHECK(periods_of(patterned(1008, 0.02, office)) == Periods{24, 168});
}

TEST_CASE("side-bands and trading days are not seasons") {
  const auto swelling = [](double t) { return wave(t, 12) * (1 + 5 * wave(t, 170)); };
  CHECK(periods_of(patterned(480, 0.005, swelling)) == Periods{12});
  const auto trading = [](double t) { return wave(t, 12) + 0.3 * wave(t, 1 / 0.348125); };
  CHECK(periods_of(patterned(240, 0.005, trading)) == Periods{12});
}

TEST_CASE("a strong line beside a hint's harmonic is a season of its own") {
  const SeasonSearch hourly{0, {24, 168}};
  for (const Index rows : {600, 900, 1500}) {
    CAPTURE(rows);
    const auto tide = [](double t) { return wave(t, 12.42) + 1.5 * wave(t, 24); };
    const Periods found = periods_of(patterned(rows, 0.02, tide), hourly);
    REQUIRE(found.size() == 2);
    CHECK(found[0] == 24);
    CHECK(std::abs(found[1] - 12.42) < 0.01);
  }
}

TEST_CASE("periods that do not divide each other get no long common multiple") {
  for (const Periods& truth : {Periods{24, 192.0 / 7}, {48, 38.4}, {28, 42}, {24.5, 49.0 / 9}}) {
    CAPTURE(truth[0]);
    const auto both = [&](double t) { return wave(t, truth[0]) + 0.6 * wave(t, truth[1]); };
    const Periods found = periods_of(patterned(1300, 0.02, both), {0, {24, 168}});
    REQUIRE(!found.empty());
    CHECK(*std::max_element(found.begin(), found.end()) <= 84);  // 28 and 42 are 84's 3rd and 2nd.
  }
}

TEST_CASE("what happens twice is no season, and what happens in every cycle is") {
  int twice = 0;
  int always = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    detail::Random random(seed);
    Matrix series(120, 20);
    Matrix event(8, 20);
    for (double& value : series.reshaped()) value = random.normal();
    for (double& value : event.reshaped()) value = 5 * random.normal();
    for (const Index row : {26, 47}) series.middleRows(row, 8) += event;
    twice += periods_of(series).empty() ? 0 : 1;
    for (const Index row : {5, 68, 89, 110}) series.middleRows(row, 8) += event;
    always += periods_of(series) == Periods{21} ? 1 : 0;
  }
  CHECK(twice == 0);
  CHECK(always == 20);
}

TEST_CASE("a break does not hide a season, and a season's own edges are no break") {
  for (const double size : {0.3, 1.0}) {
    const auto broken = [&](double t) { return 0.15 * wave(t, 12) + (t >= 70 ? size : 0); };
    CHECK(periods_of(patterned(120, 0.01, broken)) == Periods{12});
  }
  const auto sawtooth = [](double t) { return 0.01 * std::fmod(t, 30); };
  for (const Index rows : {63, 75, 120}) {
    CHECK(periods_of(patterned(rows, 0.002, sawtooth)) == Periods{30});
  }
}

TEST_CASE("a series has the same seasons when it is laid into many dimensions") {
  const auto both = [](double t) { return wave(t, 7) + 0.3 * wave(t, 45); };
  const Matrix narrow = patterned(400, 0.02, both);
  detail::Random random(4);
  Matrix wide(400, 60);
  for (Index t = 0; t < wide.rows(); ++t) {
    for (Index j = 0; j < wide.cols(); ++j) wide(t, j) = narrow(t, j % 4) + 1e-3 * random.normal();
  }
  CHECK(periods_of(narrow) == Periods{7, 45});
  CHECK(periods_of(wide) == Periods{7, 45});
  CHECK(periods_of(Matrix::Ones(50, 60)).empty());
}

TEST_CASE("series without noise work at any scale") {
  CHECK(periods_of(patterned(48, 0, december)) == Periods{12});
  CHECK(periods_of(patterned(100, 0, [](double t) { return 1e-8 * wave(t, 5); })) == Periods{5});
  CHECK(periods_of(patterned(100, 0, [](double) { return 0.3; })).empty());
  CHECK(periods_of(patterned(100, 0, [](double t) { return t * t / 1e4; })).empty());
  CHECK(periods_of(patterned(100, 0, [](double t) { return t > 30 ? 0.3 : 0; })).empty());
}

TEST_CASE("too few observations give no season") {
  for (Index rows = 0; rows < 8; ++rows) CHECK(periods_of(simulated(60, 2).topRows(rows)).empty());
  CHECK(periods_of(Matrix::Constant(20, 3, detail::kNaN)).empty());
}

TEST_CASE("gaps keep the season in phase") {
  Matrix scattered = simulated(240, 12);
  Matrix weekdays = simulated(400, 30);
  detail::Random random(3);
  for (auto row : scattered.rowwise()) {
    if (random.uniform() < 0.5) row.setConstant(detail::kNaN);
  }
  for (Index t = 0; t < weekdays.rows(); ++t) {
    if (t % 7 < 2) weekdays.row(t).setConstant(detail::kNaN);
  }
  CHECK(periods_of(scattered) == Periods{12});
  CHECK(periods_of(weekdays) == Periods{30});
}

TEST_CASE("a season is found beside noise that is loud in one direction") {
  Matrix series = patterned(120, 0.005, [](double t) { return 0.1 * wave(t, 12); });
  detail::Random random(4);
  for (auto row : series.rowwise()) {
    row(1) += 0.2 * random.normal();
    row.normalize();
  }
  CHECK(periods_of(series) == Periods{12});
}

TEST_CASE("a shape has the harmonics that the series has") {
  CHECK(shape_season(patterned(240, 0.01, december), 12).harmonics == 6);
  const auto three = [](double t) { return wave(t, 60) + wave(t, 20); };
  const Season season = shape_season(patterned(600, 0.1, three), 60);
  CHECK(season.period == 60);
  CHECK(season.harmonics == 3);
  CHECK(shape_season(simulated(20, 12), 365).harmonics == 1);
}

TEST_CASE("threads do not change the answer, and a poll can cancel") {
  const Matrix series = simulated(40000, 30.44);
  const std::vector<Season> one = find_seasons(series, {}, {1, Kernels::kAvx512, nullptr});
  const std::vector<Season> three = find_seasons(series, {}, {3, Kernels::kAvx512, nullptr});
  REQUIRE(one.size() == 1);
  REQUIRE(three.size() == 1);
  CHECK(one[0].period == three[0].period);
  const Execution cancelled{1, Kernels::kAvx512, [] { throw std::runtime_error("stop"); }};
  CHECK_THROWS_AS(find_seasons(series, {}, cancelled), std::runtime_error);
}
