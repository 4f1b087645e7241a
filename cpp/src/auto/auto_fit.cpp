#include "auto/auto_fit.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "auto/dormant.hpp"
#include "auto/reason.hpp"
#include "design/fourier.hpp"
#include "observations/checks.hpp"
#include "observations/partial_rows.hpp"
#include "sphere/geometry.hpp"
#include "sphere/series.hpp"
#include "spherecast/rows.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// Two rows to start the filters, and two to score them on.
constexpr Index kFewestAutoRows = 4;

// The cost of a row grows with the square of this.
constexpr Index kMostPredictors = 2000;

// Rows whose mean is shorter than this lie, on average, some 50 degrees or more from their centre.
// A convention, which decides only a note.
constexpr double kWidelySpread = 0.6;

// Conventions that spare most series the cost of growth models. They are tried if a part's share
// has changed by the first factor in the latest rows, and its root, within a few of them, by the
// second times the best member's error one step ahead. One must then be within the third of that
// error.
constexpr double kTakeoverFactor = 4;
constexpr Index kTakeoverRows = 12;
constexpr double kTakeoverErrors = 3;
constexpr double kCloseError = 1.15;
constexpr Index kFewestBlendOrigins = 4;

Notes notes_on_spread(const Matrix& series, const std::vector<Index>& rows,
                      const Execution& execution) {
  const auto part = [&](Index begin, Index end) {
    Matrix sum = Matrix::Zero(1, series.cols());
    for (Index i = begin; i < end; ++i) sum += series.row(rows[i]);
    return sum;
  };
  const double cost = kFetchCost + real(series.cols());
  const double length =
      parallel_sum(length_of(rows), cost, execution, part).norm() / real(length_of(rows));
  if (length >= kWidelySpread) return {};
  return {text("The rows are widely spread (their mean has length ", std::round(100 * length) / 100,
               " of 1). Auto forecasts the mean of the unit vectors, which needs no centre, and "
               "gives its direction; single rows may fall far from it.")};
}

const std::vector<double>& saved_values(const AutoPlan& plan, const std::string& key) {
  static const std::vector<double> none;
  const auto found = plan.parameters.find(key);
  return found == plan.parameters.end() ? none : found->second;
}

const StructuralFit* fit_in(const ScaledForecaster* forecaster) {
  return forecaster != nullptr ? &forecaster->fit() : nullptr;
}

bool has_takeover(const Matrix& series, const std::vector<Index>& rows, double error) {
  Eigen::ArrayXd most = series.row(rows.front());
  Eigen::ArrayXd least = most;
  Eigen::ArrayXd fastest = Eigen::ArrayXd::Zero(most.size());
  for (Index i = 0; i < length_of(rows); ++i) {
    const auto roots = series.row(rows[i]).transpose().array();
    const auto before = series.row(rows[std::max<Index>(0, i - kTakeoverRows)]).transpose().array();
    most = most.max(roots);
    least = least.min(roots);
    fastest = fastest.max((roots - before).abs());
  }
  return (most.square() > kTakeoverFactor * least.square() && fastest > kTakeoverErrors * error)
      .any();
}

}  // namespace

AutoFit::AutoFit(const MatrixRef& points, const Observations& past,
                 const StructuralFit::Tuning& tuning, const Execution& execution,
                 const AutoFit* earlier)
    : are_shares_(past.are_shares), sample_sizes_(past.sample_sizes) {
  require_observations(past);
  require(past.predictors.cols() <= kMostPredictors, "there are ", past.predictors.cols(),
          " predictors, past the limit of ", kMostPredictors, "; give fewer");
  const AutoPlan* saved = std::get_if<AutoPlan>(&tuning);
  are_shares_ = are_shares_ && (saved == nullptr || settings_of(saved->algorithm).covariates);
  const bool sparse = past.offsets.size() > 0;
  Matrix series = are_shares_ && !past.partial_rows.empty()
                      ? unit_series(complete_rows(past), execution, kFewestAutoRows, sparse)
                      : unit_series(points, execution, kFewestAutoRows, sparse);
  const std::vector<Index> present = present_rows(series, execution);
  if (!are_shares_) notes_ = notes_on_spread(series, present, execution);
  const Sampling sampling = saved != nullptr ? Sampling::parse(saved_values(*saved, "sampling"))
                                             : Sampling::estimate(past, series, present);
  fit_roots(std::move(series), past, sampling, tuning, execution,
            earlier != nullptr ? earlier->roots_.get() : nullptr);
  plan_ = roots_->fit().plan();

  if (saved != nullptr) {
    require(saved->log_ratios.size() <= 1, "Auto's plan is malformed: it has several log_ratios");
    if (are_shares_ && !saved->log_ratios.empty()) {
      fit_log_ratios(past, sampling, saved->log_ratios.front(), execution,
                     earlier != nullptr ? earlier->log_ratios_.get() : nullptr);
    }
  } else {
    if (sampling.values() != Sampling().values()) plan_.parameters["sampling"] = sampling.values();
    // An effect on shares may multiply them, and not add to their roots.
    const bool has_effects = !past.columns.empty() && !plan_.variances.empty();
    if (are_shares_ && has_effects) {
      const PlanSearch search{std::get<PlanSearch>(tuning).options, &plan_};
      fit_log_ratios(past, sampling, search, execution);
    }
    if (are_shares_) tune_blend(sampling.details(past, this->series(), false), execution);
  }

  const std::vector<Index>& leads = roots_->fit().settings().leads;
  Forecasters all = forecasters();
  Matrix weights = Vector::Unit(length_of(all), 0).replicate(1, length_of(leads));
  if (const std::vector<double>& given = saved_values(plan_, "blend"); !given.empty()) {
    require(length_of(given) == weights.size(), "Auto's plan is malformed: 'blend' has ",
            given.size(), " values where ", weights.size(), " belong; fit the model again");
    std::copy(given.begin(), given.end(), weights.data());
  }
  blend_ = std::make_unique<Blend>(std::move(all), std::move(weights), leads);
}

void AutoFit::fit_roots(Matrix series, const Observations& past, const Sampling& sampling,
                        const StructuralFit::Tuning& tuning, const Execution& execution,
                        const ScaledForecaster* earlier) {
  Covariates known = Covariates::of(past);
  known.details = sampling.details(past, series, true);
  row_days_ = known.row_length();
  if (are_shares_) known.details = known.details.with_breaks(entries_and_exits(series, row_days_));
  const double rare = are_shares_ ? sampling.rare_share() : 0;
  const Scale scale =
      rare > 0 && (series.array().square() < rare).any() ? Scale::roots(rare) : Scale();
  if (!scale.is_identity()) points_ = series;

  std::map<Index, const PartialRow*> partial_rows;
  std::vector<Index> provisional;
  for (const PartialRow& partial : past.partial_rows) {
    if (is_gap(series, partial.row)) continue;
    partial_rows[partial.row] = &partial;
    provisional.push_back(partial.row);
  }
  const auto revise = [&](Index row, const Point& forecast) -> Point {
    const Point guess = scale.to_vectors(forecast);
    const Point point = completed(*partial_rows[row],
                                  guess.maxCoeff() > 0 ? guess : Point(Point::Ones(guess.size())));
    if (!scale.is_identity()) points_.row(row) = point;
    return scale.from_points(point);
  };
  roots_ = std::make_shared<ScaledForecaster>(
      scale, StructuralFit(scale.from_points(std::move(series)), std::move(known), tuning,
                           execution, fit_in(earlier), provisional, revise));
}

void AutoFit::fit_log_ratios(const Observations& past, const Sampling& sampling,
                             const StructuralFit::Tuning& tuning, const Execution& execution,
                             const ScaledForecaster* earlier) {
  Covariates known = Covariates::of(past);
  known.details = sampling.details(past, series(), false);
  known.flat = true;
  const Scale scale = Scale::log_ratios();
  log_ratios_ = std::make_shared<ScaledForecaster>(
      scale, StructuralFit(scale.from_points(series()), std::move(known), tuning, execution,
                           fit_in(earlier)));
}

Forecasters AutoFit::forecasters() const {
  Forecasters all{roots_};
  for (const GrowthModel& model : growth_models()) {
    all.push_back(are_shares_ ? std::make_shared<GrowthForecaster>(model, series(), sample_sizes_)
                              : nullptr);
  }
  all.push_back(log_ratios_);
  return all;
}

void AutoFit::tune_blend(const RowDetails& details, const Execution& execution) {
  Forecasters tried = forecasters();
  const std::vector<Index> origins = validation_origins(tried, series());
  if (length_of(origins) < kFewestBlendOrigins) return;
  double best = kInfinity;
  for (const AutoMember& member : plan_.members) best = std::min(best, member.error);
  const auto is_close = [&](const auto& forecaster) {
    return one_step_error(*forecaster, series(), origins, execution) < kCloseError * best;
  };
  if (!has_takeover(series(), origins, best) ||
      std::none_of(tried.begin() + 1, tried.end() - 1, is_close)) {
    if (!log_ratios_) return;
    std::fill(tried.begin() + 1, tried.end() - 1, nullptr);
  }
  const Matrix weights = Blend::weights_for(tried, series(), details, origins,
                                            roots_->fit().settings().leads, execution);
  if (weights.row(0).isOnes(0)) return;
  plan_.parameters["blend"] = {weights.data(), weights.data() + weights.size()};
  if (!weights.bottomRows(1).isZero(0)) plan_.log_ratios = {log_ratios_->fit().plan()};
  plan_.reason += blend_in_words(weights.middleRows(1, weights.rows() - 2).colwise().sum().mean(),
                                 weights.bottomRows(1).mean());
}

bool AutoFit::keeps_errors() const {
  return roots_->fit().is_continued() && (!log_ratios_ || log_ratios_->fit().is_continued());
}

const Matrix& AutoFit::series() const {
  return points_.size() > 0 ? points_ : roots_->fit().series();
}

Forecast AutoFit::finished(Matrix mean, Index origin) const {
  if (are_shares_) {
    const double period = longest_period(plan_.seasons);
    mean(Eigen::indexing::all, dormant_parts(series(), origin, row_days_, period)).setZero();
  }
  Forecast forecast{std::move(mean), {}};
  for (auto point : forecast.mean.rowwise()) {
    if (const double length = point.norm(); length >= roots_->fit().settings().shortest_mean) {
      point /= length;
      continue;
    }
    Index last = origin - 1;
    while (is_gap(series(), last)) --last;
    point = series().row(last).normalized();
    add_note(forecast.notes,
             "Opposite directions cancel at some steps, so the forecast there is the last row.");
  }
  return forecast;
}

Forecast AutoFit::forecast(const Future& future, const Execution& execution) const {
  return finished(blend_->forecast(future, execution), series().rows());
}

// The structural models of the roots stand for the whole blend here.
Matrix AutoFit::in_sample(const Execution& execution) const {
  Matrix mean = roots_->scale().to_vectors(roots_->fit().in_sample(execution));
  for (Index row = 0, last = 0; row < mean.rows(); ++row) {
    const double length = mean.row(row).norm();
    mean.row(row) /= length;
    if (length < roots_->fit().settings().shortest_mean) mean.row(row) = series().row(last);
    if (!is_gap(series(), row)) last = row;
  }
  return mean;
}

std::vector<Matrix> AutoFit::replay(const Replay& replay, const Execution& execution) const {
  std::vector<Matrix> means = blend_->replay(replay, execution);
  for (Index i = 0; i < length_of(means); ++i) {
    means[i] = finished(std::move(means[i]), replay.origins[i]).mean;
  }
  return means;
}

}  // namespace spherecast::detail
