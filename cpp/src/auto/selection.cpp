#include "auto/selection.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/ar_component.hpp"
#include "auto/candidates.hpp"
#include "auto/directions.hpp"
#include "auto/plan.hpp"
#include "auto/reason.hpp"
#include "auto/validation.hpp"
#include "auto/weights.hpp"
#include "decomposition/given_seasons.hpp"
#include "design/fourier.hpp"
#include "models/replay.hpp"
#include "support/numbers.hpp"
#include "support/ordering.hpp"

namespace spherecast::detail {
namespace {

// These are conventions that trade cost against accuracy.

// A faint season has at most this many harmonics, and the series holds at least this many cycles.
constexpr Index kFaintHarmonics = 4;
constexpr double kFewestFaintCycles = 1.25;

// A found period this near to a hint, as a part of it, is the hint's season.
constexpr double kSamePeriod = 0.02;

// A season this short, such as 12 months or 13 weeks, gets every harmonic, and the members shrink
// those that it does not need.
constexpr double kShortPeriod = 13;

std::vector<Season> given_seasons(const MatrixRef& series, std::vector<Season> given,
                                  const Execution& execution) {
  // A long season given alone would get every harmonic, most of them noise.
  const bool unshaped = given.size() == 1 && given.front().harmonics == 0;
  given = complete_seasons(given, series, execution);
  if (unshaped && !given.empty()) given = {shape_season(series, given.front().period, execution)};
  return given;
}

std::vector<Season> choose_seasons(const MatrixRef& series, const AutoOptions& options,
                                   const Execution& execution) {
  require_search(options.search);
  std::vector<Season> seasons;
  if (const auto* period = std::get_if<double>(&options.period)) {
    seasons = given_seasons(series, {{*period, 0}}, execution);
  } else if (const auto* several = std::get_if<std::vector<Season>>(&options.period)) {
    seasons = given_seasons(series, *several, execution);
  } else {
    seasons = find_seasons(series, options.search, execution);
  }
  Index total = 0;
  for (Season& season : seasons) {
    if (season.period <= kShortPeriod) season.harmonics = static_cast<Index>(season.period / 2);
    total += season.harmonics;
  }
  // A step costs the square of the number of harmonics.
  for (; total > kMostHarmonics; --total) {
    --std::max_element(seasons.begin(), seasons.end(), [](const Season& a, const Season& b) {
        return a.harmonics < b.harmonics;
      })->harmonics;
  }
  return seasons;
}

/// The hints that the search did not confirm. A season too weak or too young to pass a test can
/// still improve a forecast, and the members' weights decide whether it does.
std::vector<Season> faint_seasons(const std::vector<Season>& found, const AutoOptions& options,
                                  Index rows) {
  if (!std::holds_alternative<Select>(options.period)) return {};
  const Index limit = options.search.max_period > 0 ? options.search.max_period : rows;
  std::vector<Season> faint;
  Index spare = kMostHarmonics;
  for (const double hint : options.search.hints) {
    const auto is_same = [&](const Season& season) {
      return std::abs(season.period - hint) < kSamePeriod * hint;
    };
    if (hint >= real(limit + 1) || hint * kFewestFaintCycles > real(rows)) continue;
    if (std::any_of(found.begin(), found.end(), is_same) || spare < kFaintHarmonics) continue;
    faint.push_back({hint, std::min(kFaintHarmonics, static_cast<Index>(hint / 2))});
    spare -= kFaintHarmonics;
  }
  return faint;
}

bool is_on_sphere(const Matrix& series, const std::vector<Index>& present) {
  return std::all_of(present.begin(), present.end(),
                     [&](Index row) { return std::abs(series.row(row).squaredNorm() - 1) < 1e-9; });
}

/// The first row whose forecasts count: members need a cycle, but get at most half of the rows.
Index end_of_burn_in(const std::vector<Index>& present, Index start,
                     const std::vector<Season>& seasons) {
  const double cycle = seasons.empty() ? 0 : longest_period(seasons);
  const auto first = std::lower_bound(present.begin(), present.end(), start);
  return first[std::min(static_cast<Index>(cycle) + 1, (present.end() - first) / 2 - 1)];
}

/// The part of the one-step loss that lies along each direction, then along the rest.
Point loss_by_direction(const std::vector<Matrix>& weights, const Validation& validation) {
  Point loss = Point::Constant(weights.front().cols(), kEpsilon * kEpsilon);
  for (Index member = 0; member < length_of(weights); ++member) {
    loss += weights[member].row(0).cwiseProduct(validation.losses[member].row(0));
  }
  return loss / loss.sum();
}

/// Each member's weight at each lead, averaged over the directions by their `importance`.
Matrix weights_by_lead(const std::vector<Matrix>& weights, const Point& importance) {
  Matrix overall(length_of(weights), weights.front().rows());
  for (Index member = 0; member < overall.rows(); ++member) {
    overall.row(member) = importance * weights[member].transpose();
  }
  return overall;
}

std::vector<Index> heaviest_first(const std::vector<Matrix>& weights, const Point& importance) {
  return ascending_order(-weights_by_lead(weights, importance).rowwise().sum());
}

template <class Item>
void reorder(const std::vector<Index>& positions, std::vector<Item>& items) {
  std::vector<Item> all = std::exchange(items, {});
  items.reserve(positions.size());
  for (const Index i : positions) items.push_back(std::move(all[i]));
}

}  // namespace

std::vector<Season> seasons_for(const Matrix& series, const std::vector<Index>& seen,
                                const Covariates& known, const AutoOptions& options,
                                const Execution& execution) {
  const Clock clock = known.clock();
  if (!clock.changes() && !known.flat && is_on_sphere(series, seen)) {
    return choose_seasons(series, options, execution);
  }
  Matrix points = clock.in_local_time(series);
  if (!known.flat) points.rowwise().normalize();
  return choose_seasons(points, options, execution);
}

Plan outline_plan(const Matrix& series, const std::vector<Index>& seen, const Covariates& known,
                  std::vector<Season> seasons, const AutoOptions& options,
                  const Execution& execution) {
  Plan plan;
  plan.settings = settings_of(kAutoAlgorithm);
  plan.clock = known.clock();
  plan.details = known.details;
  plan.seasons = std::move(seasons);
  plan.faint_seasons = faint_seasons(plan.seasons, options, length_of(seen));
  const Index scored = std::min(length_of(seen), kValidationRows);
  plan.directions = principal_directions(series, {seen.end() - scored, seen.end()},
                                         std::min(kMostDirections, series.cols() - 1), execution);
  return plan;
}

Trial prepare_trial(Plan plan, const Matrix& series, const std::vector<Index>& present, Index tuned,
                    const Execution& execution) {
  const std::vector<Index> seen(present.begin(),
                                std::lower_bound(present.begin(), present.end(), tuned));
  const Index start = window_start(plan, seen, tuned);
  const Index unscored = std::max<Index>(0, length_of(seen) - kValidationRows);
  estimate_ar_coefficients(plan, series, start, tuned, execution);
  Ensemble ensemble = Ensemble::at(plan, series, start, execution);
  Scorecard scorecard(ensemble, plan.settings.leads, {present.begin() + unscored, present.end()},
                      end_of_burn_in(seen, start, plan.seasons));
  return {std::move(plan), std::move(ensemble), std::move(scorecard)};
}

Selection select_members(Plan outline, const Matrix& series, const std::vector<Index>& present,
                         bool flat, const AutoOptions& options, const Execution& execution) {
  std::vector<Candidate> tried = candidates();
  const auto is_idle = [&](const Candidate& candidate) {
    return candidate.member.faint > 0 && outline.faint_seasons.empty();
  };
  tried.erase(std::remove_if(tried.begin(), tried.end(), is_idle), tried.end());
  Vector log_priors(length_of(tried));
  for (const Candidate& candidate : tried) {
    log_priors[length_of(outline.members)] = candidate.log_prior;
    outline.members.push_back(candidate.member);
  }
  const Index rows = series.rows();
  auto [plan, ensemble, scorecard] =
      prepare_trial(std::move(outline), series, present, rows, execution);
  ensemble.mark = rehearsal_mark(ensemble.start, rows);
  scorecard.run(ensemble, series, rows, execution);
  const Validation validation = scorecard.validation(rows, execution);
  plan.weights = combination_weights(validation, log_priors, plan.settings.leads);
  const Point importance = loss_by_direction(plan.weights, validation);

  const std::vector<Index> scored = scorecard.scored_rows();
  plan.first_held_out = std::max(scored[scored.size() / 2], first_rehearsed_origin(rows));
  plan.end_held_out = rows;
  plan.earlier_weights = combination_weights(scorecard.validation(plan.first_held_out, execution),
                                             log_priors, plan.settings.leads);

  const std::vector<Index> order = heaviest_first(plan.weights, importance);
  reorder(order, plan.members);
  reorder(order, ensemble.places);
  reorder(order, plan.weights);
  reorder(order, plan.earlier_weights);

  const Vector errors = scorecard.errors(flat);
  AutoPlan saved = serialise_plan(plan);
  const Matrix shares = weights_by_lead(plan.weights, importance);
  for (Index i = 0; i < length_of(order); ++i) {
    saved.members[i].name = name_of(tried[order[i]], !plan.seasons.empty());
    saved.members[i].weight = shares.row(i).mean();
    saved.members[i].error = errors[order[i]];
  }
  saved.reason = reason_for(saved, options, length_of(tried), length_of(scored), shares);
  return {std::move(saved), std::move(ensemble)};
}

}  // namespace spherecast::detail
