#include "design/design.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "design/civil.hpp"
#include "sphere/geometry.hpp"
#include "support/numbers.hpp"
#include "support/prefix.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// Conventions that bound the number of columns.
constexpr Index kInteractingHarmonics = 2;
constexpr Index kDriftPieces = 4;

template <class Rows>
Rows stacked(const Rows& top, const Rows& bottom) {
  if (top.size() == 0 || bottom.size() == 0) return top;
  Rows both(top.rows() + bottom.rows(), top.cols());
  both << top, bottom;
  return both;
}

/// `cycles` gives the number of cycles that have passed at a row.
void add_phases(const std::string& name, const Term& term, const Term& cycles, Index harmonics,
                Design& design) {
  Design::Group group{name, {}, kInteractionThreshold};
  for (Index wave = 0; wave < 2 * harmonics; ++wave) {
    const Index harmonic = wave / 2 + 1;
    const double lag = wave % 2 == 0 ? 0 : kPi / 2;
    const auto at = [=](Index row) {
      const double value = term(row);
      return value == 0 ? 0 : value * std::cos(2 * kPi * real(harmonic) * cycles(row) - lag);
    };
    group.members.push_back(design.add(text(name, " #", wave), at, true));
  }
  design.free_groups.push_back(std::move(group));
}

}  // namespace

Covariates Covariates::of(const Observations& past) {
  return {past.dates, past.predictors, past.columns, past.events, past.offsets};
}

Covariates Covariates::followed_by(const Future& future) const {
  Covariates all{{},  stacked(predictors, future.predictors), columns, events, offsets, details,
                 flat};
  if (future.dates.starts.size() > 0) {
    all.dates = {stacked(dates.starts, future.dates.starts),
                 stacked(dates.ends, future.dates.ends)};
  }
  all.events.insert(all.events.end(), future.events.begin(), future.events.end());
  return all;
}

bool Covariates::extend(const Covariates& earlier, Index rows) const {
  const auto same_event = [](const Event& a, const Event& b) {
    return a.day == b.day && a.name == b.name;
  };
  const auto same_column = [](const Predictor& a, const Predictor& b) {
    return a.name == b.name && a.type == b.type && a.part == b.part && a.family == b.family;
  };
  for (Index row = 0; row < rows; ++row) {
    if (!(details[row] == earlier.details[row])) return false;
  }
  return begins_with(dates.starts, earlier.dates.starts) &&
         begins_with(dates.ends, earlier.dates.ends) && begins_with(offsets, earlier.offsets) &&
         begins_with(predictors, earlier.predictors) &&
         clock().changes() == earlier.clock().changes() &&
         std::equal(columns.begin(), columns.end(), earlier.columns.begin(), earlier.columns.end(),
                    same_column) &&
         std::equal(events.begin(), events.end(), earlier.events.begin(), earlier.events.end(),
                    same_event);
}

double Covariates::row_length() const { return dated() ? dates.ends[0] - dates.starts[0] : 0; }

Index Design::add(std::string name, Term term, bool modulates) {
  columns.push_back({std::move(name), std::move(term), modulates});
  return length_of(columns) - 1;
}

Index Design::add_alone(const std::string& name, Term term, double threshold) {
  const Index column = add(name, std::move(term));
  free_groups.push_back({name, {column}, threshold});
  return column;
}

Index Design::add_tied(std::vector<Loading> loadings) {
  tied.push_back(std::move(loadings));
  return length_of(tied) - 1;
}

Matrix Design::rows(const std::vector<Index>& chosen, Index first, Index count) const {
  Matrix values = Matrix::Zero(count, length_of(chosen));
  for (Index j = 0; j < values.cols(); ++j) {
    columns[chosen[j]].for_each(first, count, [&](Index i, double value) { values(i, j) = value; });
  }
  return values;
}

Design design_of(const Sources& sources) {
  Design design;
  add_predictor_terms(sources, design);
  if (sources.known.dated()) {
    add_event_terms(sources, design);
    const Index first = length_of(design.free_groups);
    add_calendar_terms(sources, design);
    for (Index group = first; group < length_of(design.free_groups); ++group) {
      design.free_groups[group].is_detail = true;
    }
  }
  return design;
}

void add_interactions(const std::string& name, const Term& term, const Sources& sources,
                      Design& design) {
  const Index first = length_of(design.free_groups);
  const Vector& starts = sources.known.dates.starts;
  const double length = sources.known.row_length();
  const bool daily = length > 0 && length < 2;
  const bool yearly = daily && starts[sources.tuned - 1] - starts[0] > 1.5 * kDaysInYear;
  for (const Season& season : sources.seasons) {
    const double days = season.period * length;
    if (yearly && std::abs(days / kDaysInYear - 1) < 0.01) continue;
    const bool one_day = std::abs(days - 1) < 1e-6;
    const Term cycles = [&starts, one_day, period = season.period](Index row) {
      return one_day ? starts[row] : real(row) / period;
    };
    add_phases(text(name, " by phase of ", season.period), term, cycles,
               std::min(season.harmonics, kInteractingHarmonics), design);
  }
  if (yearly) {
    const Term years = [&starts](Index row) { return starts[row] / kDaysInYear; };
    add_phases(name + " by time of year", term, years, kInteractingHarmonics, design);
  }
  if (daily) {
    const auto at = [&starts, term](Index row) {
      return term(row) * ((is_weekend(day_of(starts[row])) ? 1 : 0) - 2.0 / 7);
    };
    const std::string weekends = name + " at weekends";
    design.free_groups.push_back(
        {weekends, {design.add(weekends, at, true)}, kInteractionThreshold});
  }

  // Ramps that end at 0 make the coefficient a coarse random walk, whose last value is the main
  // one.
  Design::Group drift{name + " over time", {}, kInteractionThreshold};
  const double piece = real(sources.tuned) / real(kDriftPieces);
  for (Index ramp = 1; ramp <= kDriftPieces; ++ramp) {
    const auto at = [=](Index row) {
      return term(row) * std::clamp(real(ramp) - real(row) / piece, 0.0, 1.0);
    };
    drift.members.push_back(design.add(text(drift.name, " #", ramp), at, true));
  }
  design.free_groups.push_back(std::move(drift));
  for (Index group = first; group < length_of(design.free_groups); ++group) {
    design.free_groups[group].parent = name;
    design.free_groups[group].is_detail = true;
  }
}

Point recent_mean(const Matrix& series, Index end) {
  Point sum = Point::Zero(series.cols());
  Point latest = Point::Unit(series.cols(), 0);
  for (Index row = end - 1, count = 0; row >= 0 && count < kRecentRows; --row) {
    if (is_gap(series, row)) continue;
    if (count++ == 0) latest = series.row(row);
    sum += series.row(row);
  }
  return sum.norm() > std::sqrt(kEpsilon) ? sum.normalized() : latest;
}

}  // namespace spherecast::detail
