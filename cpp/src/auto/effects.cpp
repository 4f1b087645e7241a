#include "auto/effects.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "design/civil.hpp"
#include "design/comparisons.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// A change is held for this many rows, which covers every lag.
constexpr Index kSustainedRows = 8;

bool starts_with(const std::string& name, const std::string& prefix) {
  return name.compare(0, prefix.size(), prefix) == 0;
}

/// Each column at `row`, but for those that only modulate an effect.
Point usual_values(const Design& design, Index row) {
  Point values(length_of(design.columns));
  for (Index j = 0; j < values.size(); ++j) {
    values[j] = design.columns[j].modulates ? 0 : design.columns[j].at(row);
  }
  return values;
}

/// Effects as differences of two rows of the design.
struct Contrasts {
  std::vector<Effect> effects;
  std::vector<Point> before;
  std::vector<Point> changes;
};

/// The design reads `known` as it goes, so setting a predictor there changes its columns.
void add_predictors(Covariates& known, const Design& design, Contrasts& contrasts) {
  const Index last = known.predictors.rows() - 1;
  for (const Effect& effect : comparisons(known.predictors, known.columns)) {
    auto latest = known.predictors.col(effect.column).tail(std::min(kSustainedRows, last + 1));
    const Vector actual = latest;
    latest.setConstant(effect.from);
    const Point from = usual_values(design, last);
    latest.setConstant(effect.to);
    const Point change = usual_values(design, last) - from;
    latest = actual;
    contrasts.effects.push_back(effect);
    contrasts.before.emplace_back((change.array() != 0).select(from, 0));
    contrasts.changes.push_back(change);
  }
}

/// Each event as on its latest working day, if it has had one, and without the days around it.
void add_events(const Covariates& known, const Design& design, Contrasts& contrasts) {
  const Dates& dates = known.dates;
  std::multimap<Index, std::string> by_day;
  for (const Event& event : known.events) by_day.emplace(event.day, event.name);
  std::map<std::string, std::vector<Index>> rows;
  std::map<std::string, Index> days;
  for (Index row = 0; row < dates.starts.size(); ++row) {
    const Index first = day_of(dates.starts[row]);
    const auto end = by_day.lower_bound(std::max(first + 1, day_of(dates.ends[row])));
    for (auto event = by_day.lower_bound(first); event != end; ++event) {
      const auto& [day, name] = *event;
      const auto [latest, is_new] = days.try_emplace(name, day);
      if (is_weekend(day) && !is_weekend(latest->second)) continue;
      if (!is_new && latest->second != day) rows[name].clear();
      latest->second = day;
      rows[name].push_back(row);
    }
  }
  for (const auto& [name, own_rows] : rows) {
    Point change = Point::Zero(length_of(design.columns));
    for (Index j = 0; j < change.size(); ++j) {
      const Design::Column& column = design.columns[j];
      for (const std::string& key :
           {std::string("events"), std::string("events on working days"), "event: " + name}) {
        if (column.name != key && !starts_with(column.name, key + " as Sunday")) continue;
        for (const Index row : own_rows) change[j] += std::min(column.at(row), 1.0);
      }
    }
    contrasts.effects.push_back({Effect::Source::kEvent, name, -1, 0, 1, {}, {}, {}});
    contrasts.before.emplace_back(Point::Zero(change.size()));
    contrasts.changes.emplace_back(change / real(length_of(own_rows)));
  }
}

void add_calendar(const Design& design, const Coefficients& coefficients, Contrasts& contrasts) {
  const std::string prefix = "calendar: ";
  const Index count = length_of(design.columns);
  for (Index j = 0; j < count; ++j) {
    const std::string& name = design.columns[j].name;
    if (!starts_with(name, prefix) || coefficients.count(name) == 0) continue;
    contrasts.effects.push_back(
        {Effect::Source::kCalendar, name.substr(prefix.size()), -1, 0, 1, {}, {}, {}});
    contrasts.before.emplace_back(Point::Zero(count));
    contrasts.changes.emplace_back(Point::Unit(count, j));
  }
}

}  // namespace

std::vector<Effect> effects_of(const Adjustment& fit, const Coefficients& coefficients) {
  const Index rows = fit.series.rows();
  const Index dimension = fit.series.cols();
  Covariates known = fit.known;
  const Execution execution;
  const Regression regression =
      Adjustment{fit.series, known, fit.plan, fit.regression}.on(rows, execution);
  const Design& design = regression.design();
  Contrasts contrasts;
  add_predictors(known, design, contrasts);
  add_events(known, design, contrasts);
  add_calendar(design, coefficients, contrasts);
  if (contrasts.effects.empty()) return {};

  Matrix slopes = Matrix::Zero(length_of(design.columns), dimension);
  for (Index j = 0; j < slopes.rows(); ++j) {
    const auto found = coefficients.find(design.columns[j].name);
    if (found != coefficients.end()) slopes.row(j) = found->second;
  }
  Matrix changes(length_of(contrasts.changes), slopes.rows());
  for (Index i = 0; i < changes.rows(); ++i) changes.row(i) = contrasts.changes[i];
  const Matrix errors = regression.standard_errors(fit.regression.variances, coefficients, changes);

  // A usual row has the mean effect of everything but the term in question.
  const Index recent = std::min(rows, kRecentRows);
  Point mean_values = Point::Zero(slopes.rows());
  Point mean = Point::Zero(dimension);
  double count = 0;
  for (Index row = rows - 1; row >= 0 && count < real(recent); --row) {
    if (std::isnan(fit.series(row, 0))) continue;
    mean_values += usual_values(design, row);
    mean += fit.series.row(row);
    ++count;
  }
  for (Index i = 0; i < changes.rows(); ++i) {
    const Point moved =
        (changes.row(i).array() != 0).select(contrasts.before[i] - mean_values / count, 0);
    Effect& effect = contrasts.effects[i];
    effect.baseline = mean / count + moved * slopes;
    effect.change = changes.row(i) * slopes;
    effect.standard_error = errors.row(i);
  }
  return std::move(contrasts.effects);
}

}  // namespace spherecast::detail
