// A program written against release 0.1, which uses every public header, function, type and field.
// It must compile and pass with every later release, so it is frozen: never edit it to suit a
// change. Its suffix keeps it from the formatter and the linter. .ci/embedding.py builds and runs
// it.
#include <spherecast/auto.hpp>
#include <spherecast/autoregression.hpp>
#include <spherecast/bandwidth.hpp>
#include <spherecast/decomposition.hpp>
#include <spherecast/diagnostics.hpp>
#include <spherecast/embedding.hpp>
#include <spherecast/errors.hpp>
#include <spherecast/execution.hpp>
#include <spherecast/intervals.hpp>
#include <spherecast/mean.hpp>
#include <spherecast/model.hpp>
#include <spherecast/period.hpp>
#include <spherecast/regression.hpp>
#include <spherecast/sar.hpp>
#include <spherecast/seasonal_naive.hpp>
#include <spherecast/seasons.hpp>
#include <spherecast/simulate.hpp>
#include <spherecast/sphere.hpp>
#include <spherecast/spherecast.hpp>
#include <spherecast/tpsar.hpp>
#include <spherecast/types.hpp>

#include <atomic>
#include <cmath>
#include <cstdio>
#include <string>
#include <type_traits>
#include <vector>

namespace sc = spherecast;

namespace {

int failures = 0;

void check(bool holds, const char* claim, int line) {
  if (holds) return;
  std::fprintf(stderr, "line %d: %s\n", line, claim);
  ++failures;
}

#define CHECK(...) check((__VA_ARGS__), #__VA_ARGS__, __LINE__)

template <class Error, class Call>
bool throws(const Call& call) {
  try {
    call();
  } catch (const Error&) {
    return true;
  }
  return false;
}

bool near(double a, double b, double tolerance = 1e-9) { return std::abs(a - b) <= tolerance; }

bool same(const sc::Matrix& a, const sc::Matrix& b, double tolerance = 1e-9) {
  return a.rows() == b.rows() && a.cols() == b.cols() && (a - b).norm() <= tolerance;
}

const double kPi = std::acos(-1.0);
const sc::Execution kOneThread{1, sc::Kernels::kPortable, nullptr};

sc::Matrix on_circle(const sc::VectorRef& angles) {
  sc::Matrix points(angles.size(), 2);
  for (sc::Index i = 0; i < angles.size(); ++i) {
    points(i, 0) = std::cos(angles[i]);
    points(i, 1) = std::sin(angles[i]);
  }
  return points;
}

// A user's model, which repeats the last row.
class LastRow final : public sc::FittedModel {
 public:
  explicit LastRow(const sc::MatrixRef& series) : series_(series) {}

  const sc::Matrix& series() const override { return series_; }
  sc::Notes notes() const override { return {"a user's model"}; }
  sc::Index earliest_origin() const override { return 1; }

  sc::InSample in_sample(const sc::Execution&) const override {
    sc::Matrix mean = series_;
    mean.row(0).setConstant(std::nan(""));
    mean.bottomRows(mean.rows() - 1) = series_.topRows(mean.rows() - 1);
    return {mean, 0, 0};
  }

  void replay(const std::vector<sc::Index>& origins, sc::Index horizon, const Receiver& receive,
              const sc::Execution&) const override {
    sc::Index position = 0;
    for (const sc::Index origin : origins) receive(position++, from(origin, horizon));
  }

 private:
  sc::Forecast extend(sc::Index horizon, const sc::Execution&) const override {
    return {from(series_.rows(), horizon), {"repeated"}};
  }

  sc::Matrix from(sc::Index origin, sc::Index horizon) const {
    return series_.row(origin - 1).replicate(horizon, 1);
  }

  sc::Matrix series_;
};

// A user's kind: the hour of the day.
class Hour final : public sc::Embedding {
 public:
  double turn(sc::Index) const override { return 24; }
  double wrap(double value, sc::Index) const override { return std::fmod(value + 24, 24); }

 private:
  sc::Index extra_coordinates() const override { return 1; }

  void require_columns(sc::Index columns) const override {
    if (columns != 1) throw sc::InputError("give one column");
  }

  void lift(const sc::PointRef& values, sc::Index row, RowOut point) const override {
    if (values[0] > 24) throw sc::CellError(row, 0, "no such hour");
    point << std::cos(values[0] * kPi / 12), std::sin(values[0] * kPi / 12);
  }

  void lower(const sc::PointRef& point, RowOut values) const override {
    values[0] = wrap(std::atan2(point[1], point[0]) * 12 / kPi, 0);
  }
};

class Priced final : public sc::Composition {
 public:
  explicit Priced(const sc::Point& prices) : Composition(prices) {}
};

class Differenced final : public sc::Autoregression {
 public:
  explicit Differenced(const sc::MatrixRef& series)
      : Autoregression(series, true, {sc::Index{1}, 20}, kOneThread) {}
};

void types_and_errors() {
  static_assert(sc::Matrix::IsRowMajor && sc::Point::RowsAtCompileTime == 1);
  static_assert(sc::Vector::ColsAtCompileTime == 1 && std::is_same_v<sc::Index, Eigen::Index>);
  static_assert(std::is_same_v<sc::Notes, std::vector<std::string>>);
  static_assert(std::is_base_of_v<std::invalid_argument, sc::InputError>);
  static_assert(std::is_base_of_v<sc::InputError, sc::CellError>);
  static_assert(std::is_base_of_v<std::runtime_error, sc::ConvergenceError>);
  static_assert(sc::kFewestRows <= 6 && sc::kMaxOrder >= 1000 && sc::kMaxHorizon >= 100'000 &&
                sc::kMaxForecastCells >= 100'000'000);
  CHECK(sc::is_gap(sc::Matrix::Constant(1, 2, std::nan("")), 0));

  const sc::CellError error(3, sc::CellError::kWholeRow, "bad");
  CHECK(error.row() == 3 && error.column() == -1 && std::string(error.problem()) == "bad");
  CHECK(std::string(sc::ConvergenceError("tie").what()) == "tie");

  sc::Execution execution;
  CHECK(execution.threads == 0 && execution.widest >= sc::Kernels::kAvx512 && !execution.poll);
  execution.widest = sc::Kernels::kAvx2;
  CHECK(std::string(sc::kernel_name(execution)) != "avx512" && sc::kernel_name() != nullptr);
  CHECK(std::string(sc::kernel_name(kOneThread)) == "portable");
}

void geometry() {
  const sc::Matrix east{{1, 0, 0}};
  const sc::Matrix north{{0, 1, 0}};
  CHECK(near(sc::sphere::distance(east, north)[0], kPi / 2));
  CHECK(same(sc::sphere::log(east, north), kPi / 2 * north));
  CHECK(same(sc::sphere::exp(east, kPi / 2 * north), north));
  CHECK(same(sc::sphere::rotate(east, north, north), -east));
  CHECK(throws<sc::InputError>([&] { sc::sphere::log(east, -east); }));
}

void embeddings() {
  const sc::Matrix amounts{{9, 16}};
  const sc::Matrix point{{0.6, 0.8}};
  CHECK(same(sc::Composition().to_sphere(amounts), point));
  CHECK(same(sc::Composition().from_sphere(point), amounts / 25));
  CHECK(same(Priced(sc::Point{{9.0, 16.0}}).to_sphere(sc::Matrix{{1, 1}}), point));
  CHECK(same(sc::Density().to_sphere(amounts, kOneThread), point));
  CHECK(same(sc::Density(sc::Vector{{0.0, 1.0}}).from_sphere(point), amounts / 12.5));
  CHECK(same(sc::UnitVectors().to_sphere(point), point));
  CHECK(sc::UnitVectors().turn(0) == 0 && sc::UnitVectors().wrap(7, 0) == 7);
  CHECK(sc::Angle().turn(0) == 360 && near(sc::Angle(true).wrap(-kPi, 0), kPi));
  CHECK(same(Hour().to_sphere(sc::Matrix{{6}}), sc::Angle().to_sphere(sc::Matrix{{90}})));
  CHECK(throws<sc::CellError>([] { (void)Hour().to_sphere(sc::Matrix{{25}}); }));

  const sc::LatLonFormat format{false, true, true};
  CHECK(!format.radians && format.longitude_first && format.eastward);
  CHECK(sc::LatLon(format).turn(0) == 360 && near(sc::LatLon(format).wrap(-10, 0), 350));
  CHECK(same(sc::LatLon().to_sphere(sc::Matrix{{90, 0}}), sc::Matrix{{0, 0, 1}}));
}

// Along a great circle, intrinsic means and regressions are those of the angles.
void regression() {
  const sc::Vector x = sc::Vector::LinSpaced(9, 0, 1);
  const sc::Vector xout{{0.3, 0.6}};
  const sc::Matrix points = on_circle(x);
  const sc::Matrix middle = on_circle(sc::Vector::Constant(1, 0.5));
  const sc::Mean mean = sc::frechet_mean(points);
  CHECK(same(mean.point, middle) && mean.iterations >= 0 && mean.gradient_norm < 1e-12);
  CHECK(sc::Mean{mean.point, 2, 0.5}.iterations == 2);
  const sc::Vector ones = sc::Vector::Ones(9);
  CHECK(same(sc::frechet_mean(points, ones, sc::Estimator::kExtrinsic, kOneThread).point, middle));
  CHECK(throws<sc::ConvergenceError>([] { sc::frechet_mean(sc::Matrix{{1, 0}, {-1, 0}}); }));

  for (const sc::Kernel kernel : {sc::Kernel::kGauss, sc::Kernel::kRect, sc::Kernel::kEpan,
                                  sc::Kernel::kGausvar, sc::Kernel::kQuar}) {
    const sc::Smoothing smoothing{kernel, sc::Estimator::kIntrinsic, false};
    CHECK(smoothing.kernel == kernel && !smoothing.interpolate);
    CHECK(same(sc::local_frechet(x, points, xout, 0.3, smoothing, kOneThread), on_circle(xout)));
  }
  CHECK(sc::Smoothing{}.estimator == sc::Estimator::kIntrinsic);
  CHECK(same(sc::local_frechet(x, points, xout, 0.3), on_circle(xout)));
  CHECK(same(sc::global_frechet(sc::Matrix(x), points, sc::Matrix(xout)), on_circle(xout)));
  CHECK(same(sc::global_frechet(sc::Matrix(x), points, sc::Matrix{{0.5}}, sc::Estimator::kExtrinsic,
                                kOneThread),
             middle));

  CHECK(near(sc::rolling_loss(points, 0.3), 0));
  CHECK(near(sc::rolling_loss(points, 0.3, {}, kOneThread), 0));
  CHECK(same(sc::autocovariances(sc::Matrix{{1}, {-1}, {1}, {-1}}, 1), sc::Matrix{{1}, {-1}}));
  CHECK(same(sc::yule_walker(sc::Vector{{1.0, 0.5, 0.25}}), sc::Matrix{{0.5}, {0}}));
}

sc::Matrix simulated() {
  const sc::SimulationOptions options{120, 4, {0.5}, 12, 0.3, 0.6, 2000.0, 1};
  CHECK(options.length == 120 && options.dimension == 4 && options.coefficients.size() == 1);
  CHECK(options.period == 12 && options.amplitude == 0.3 && options.drift == 0.6);
  CHECK(options.concentration.value() == 2000 && options.seed == 1);
  const sc::Simulation made = sc::simulate(options);
  const sc::Simulation copy{made.observed, made.trend, made.seasonal, made.resid};
  CHECK(same(copy.seasonal.row(0), copy.seasonal.row(12)) && copy.trend == made.trend);
  CHECK(sc::simulate().observed.cols() == 7);
  return copy.observed;
}

void decomposition(const sc::Matrix& series) {
  const sc::SeasonSearch search{40, {12}};
  CHECK(search.max_period == 40 && search.hints.front() == 12);
  CHECK(sc::find_seasons(series).front().period == 12);
  CHECK(sc::find_seasons(series, search, kOneThread).front().period == 12);
  CHECK(sc::shape_season(series, 12).harmonics >= 1);
  CHECK(sc::shape_season(series, 12, kOneThread).period == 12);
  CHECK(sc::cross_validate_bandwidth(series) > 0);
  CHECK(sc::cross_validate_bandwidth(series, {}, kOneThread) < 1.0 / 3);

  const sc::DecompositionOptions options{0.2, std::vector<sc::Season>{{12, 6}}, search, 0.1, {}};
  CHECK(std::get<double>(options.bandwidth) == 0.2 && options.period.index() == 2);
  CHECK(options.search.max_period == 40 && options.penalty_scale == 0.1);
  CHECK(options.smoothing.interpolate);
  const sc::Decomposition made = sc::decompose(series, options, kOneThread);
  const sc::Decomposition parts{made.observed,       made.trend,     made.seasonal,
                                made.detrended,      made.resid,     made.observed_mean,
                                made.detrended_mean, made.bandwidth, made.seasons,
                                made.pattern,        made.notes};
  const sc::Matrix detrended =
      sc::sphere::rotate(parts.detrended_mean, parts.seasonal, parts.resid);
  CHECK(same(detrended, parts.detrended));
  CHECK(same(sc::sphere::rotate(parts.observed_mean, parts.trend, detrended), series));
  CHECK(parts.bandwidth == 0.2 && parts.pattern.rows() == 12 && parts.notes.empty());
  CHECK(sc::decompose(series).seasons.front().period == 12);
  CHECK(sc::decompose(series, {0.2, sc::Select::kPaper, {}, 0.1, {}}).seasons[0].period == 12);

  const sc::Vector rss = sc::period_rss(parts.detrended, sc::default_max_period(120));
  CHECK(same(rss, sc::period_rss(parts.detrended, 40, sc::Estimator::kIntrinsic, kOneThread)));
  const sc::PeriodChoice choice = sc::choose_period(rss, 120, 0.2);
  CHECK(choice.period == 12 && choice.penalty == sc::choose_period(rss, 120, 0.2, 0.1).penalty);
  CHECK(sc::PeriodChoice{7, 0.5}.period == 7);

  const sc::Diagnostics found = sc::diagnose(parts);
  const sc::Diagnostics copy{found.trend_strength, found.season_strength, found.distances,
                             found.unusual, found.whiteness};
  CHECK(copy.trend_strength > 0.5 && copy.season_strength == found.season_strength);
  CHECK(copy.distances[copy.unusual.front()] == copy.distances.maxCoeff());
  const sc::Whiteness test = sc::diagnose(parts, kOneThread).whiteness;
  const sc::Whiteness again{test.autocorrelation, test.threshold, test.statistic, test.freedom,
                            test.p_value};
  CHECK(again.autocorrelation[0] > again.threshold[0] && again.statistic > again.freedom);
  CHECK(again.p_value < 0.05);
  CHECK(sc::diagnose(parts, LastRow(series)).distances.size() == 120);
  CHECK(sc::diagnose(parts, LastRow(series), kOneThread).whiteness.freedom > 0);
}

// What every model must do, the user's own included.
void use(const sc::FittedModel& model) {
  const sc::Forecast forecast = model.forecast(5);
  CHECK(same(forecast.mean, model.forecast(5, kOneThread).mean) && forecast.notes.size() < 2);
  CHECK(same(forecast.mean.rowwise().norm(), sc::Matrix::Ones(5, 1)) && model.notes().size() < 2);
  CHECK(throws<sc::InputError>([&] { (void)model.forecast(0); }));
  const sc::InSample fitted = model.in_sample(kOneThread);
  CHECK(fitted.mean.rows() == 120 && fitted.order >= 0 && fitted.cycle >= 0);

  std::atomic<int> received{0};
  const sc::FittedModel::Receiver receive = [&](sc::Index i, const sc::Matrix& mean) {
    if (i == 0 || same(mean, forecast.mean)) ++received;
  };
  model.replay({model.earliest_origin(), model.series().rows()}, 5, receive, kOneThread);
  CHECK(received == 2);

  const sc::Uncertainty uncertainty(model);
  CHECK(uncertainty.radius(5, 95)[4] > sc::Uncertainty(model, kOneThread).radius(5, 50)[4]);
  const sc::Bounds made = uncertainty.bounds(forecast.mean, sc::UnitVectors(), 90);
  const sc::Bounds bounds{made.lower, made.upper};
  CHECK((forecast.mean - bounds.lower).minCoeff() > 0);
  CHECK(same(bounds.upper, uncertainty.bounds(forecast.mean, sc::UnitVectors(), 90, {}).upper));
  const sc::Matrix paths = uncertainty.paths(forecast.mean, 3, 7);
  CHECK(paths.rows() == 15 && same(paths, uncertainty.paths(forecast.mean, 3, 7, kOneThread)));
}

void models(const sc::Matrix& series) {
  const LastRow own(series);
  use(own);
  CHECK(LastRow(own).forecast(1).notes == sc::Notes{"repeated"});

  const sc::SeasonalNaiveOptions yearly{12.0, {}};
  CHECK(std::get<double>(yearly.period) == 12 && yearly.search.hints.empty());
  const sc::SeasonalNaive naive(series, yearly, kOneThread);
  use(naive);
  CHECK(same(naive.forecast(12).mean, series.bottomRows(12)));
  CHECK(sc::SeasonalNaive(series).period() == 12);

  const sc::OrderOptions first_order{sc::Index{1}, 20};
  CHECK(std::get<sc::Index>(first_order.order) == 1 && first_order.max_order == 20);
  use(sc::Sar(series));
  use(sc::Dsar(series));
  CHECK(sc::Sar(series, first_order, kOneThread).coefficients().size() == 1);
  CHECK(sc::Dsar(series, first_order, kOneThread).coefficients() ==
        Differenced(series).coefficients());

  const sc::TpsarOptions options{{0.2, 12.0, {}, 0.1, {}}, first_order};
  const sc::Tpsar tpsar(series, options, kOneThread);
  use(tpsar);
  CHECK(near(tpsar.coefficients()[0], 0.5, 0.2) && tpsar.decomposition().bandwidth == 0.2);
  CHECK(same(sc::Tpsar(series, tpsar.tuned()).forecast(3).mean, tpsar.forecast(3).mean));
  CHECK(sc::Tpsar(series).decomposition().seasons.front().period == 12);
}

void automatic(const sc::Matrix& series) {
  const sc::AutoOptions options{sc::Select::kAuto, {0, {12}}};
  CHECK(std::get<sc::Select>(options.period) == sc::Select::kAuto &&
        options.search.max_period == 0);
  const sc::Auto model(series, options, kOneThread);
  use(model);
  const sc::AutoPlan& plan = model.plan();
  CHECK(plan.seasons.front().period == 12 && !plan.reason.empty());
  const sc::AutoMember& heaviest = plan.members.front();
  CHECK(!heaviest.name.empty() && heaviest.weight > 0 && heaviest.error > 0);
  CHECK(!heaviest.parameters.empty() && !plan.parameters.empty());
  CHECK(same(sc::Auto(series, plan, kOneThread).forecast(9).mean, model.forecast(9).mean));
  CHECK(sc::Auto(series).plan().seasons.size() == 1);

  // A plan as 0.1 saved it: a random walk without noise, whose forecast is the last row.
  const sc::AutoMember walk{"random walk",
                            1,
                            0.1,
                            {{"noise", {0}},
                             {"level", {1}},
                             {"slope", {0}},
                             {"damping", {0}},
                             {"drift", {0}},
                             {"transient", {0}},
                             {"season", {0}},
                             {"season_change", {0}},
                             {"smoothness", {0}},
                             {"outlier", {100}},
                             {"autoregression", {}},
                             {"weights", {1, 1, 1, 1}}}};
  const sc::AutoPlan saved{{}, {walk}, {{"directions", {}}}, "written out"};
  CHECK(same(sc::Auto(series, saved).forecast(30).mean, LastRow(series).forecast(30).mean));

  struct Stop {};
  const sc::Execution cancelled{1, sc::Kernels::kAvx512, [] { throw Stop(); }};
  CHECK(throws<Stop>([&] { sc::Auto(series, options, cancelled); }));
}

}  // namespace

int main() {
  types_and_errors();
  geometry();
  embeddings();
  regression();
  const sc::Matrix series = simulated();
  decomposition(series);
  models(series);
  automatic(series);
  return failures == 0 ? 0 : 1;
}
