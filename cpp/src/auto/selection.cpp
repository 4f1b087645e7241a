#include "auto/selection.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/ar_component.hpp"
#include "auto/candidates.hpp"
#include "auto/directions.hpp"
#include "auto/plan.hpp"
#include "auto/reason.hpp"
#include "auto/tuned.hpp"
#include "auto/validation.hpp"
#include "auto/weights.hpp"
#include "decomposition/given_seasons.hpp"
#include "design/fourier.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// These three are conventions that trade cost against accuracy.

// Candidates are scored on this many of the latest rows.
constexpr Index kValidationRows = 512;

// A season this short, such as 12 months or 13 weeks, gets every harmonic, and the members shrink
// those that it does not need.
constexpr double kShortPeriod = 13;

// A member that has less than this weight everywhere is left out.
constexpr double kLeastWeight = 0.01;

std::vector<Season> given_seasons(const Matrix& series, std::vector<Season> given,
                                  const Execution& execution) {
  // A long season given alone would get every harmonic, most of them noise.
  const bool unshaped = given.size() == 1 && given.front().harmonics == 0;
  given = complete_seasons(given, series, execution);
  if (unshaped && !given.empty()) given = {shape_season(series, given.front().period, execution)};
  return given;
}

std::vector<Season> choose_seasons(const Matrix& series, const AutoOptions& options,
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

/// The candidates that have weight enough to keep.
std::vector<Index> heaviest_first(const std::vector<Matrix>& weights, const Point& importance) {
  const Matrix overall = weights_by_lead(weights, importance);
  std::vector<Index> kept;
  for (Index i = 0; i < length_of(weights); ++i) {
    if (weights[i].maxCoeff() >= kLeastWeight) kept.push_back(i);
  }
  std::sort(kept.begin(), kept.end(), [&](Index a, Index b) {
    return std::pair(-overall.row(a).sum(), a) < std::pair(-overall.row(b).sum(), b);
  });
  return kept;
}

template <class Item>
void keep_only(const std::vector<Index>& positions, std::vector<Item>& items) {
  std::vector<Item> all = std::exchange(items, {});
  items.reserve(positions.size());
  for (const Index i : positions) items.push_back(std::move(all[i]));
}

}  // namespace

Trial try_members(const Matrix& series, const std::vector<Index>& present, const Covariates& known,
                  const AutoOptions& options, std::vector<Member> members,
                  const Execution& execution) {
  Plan plan;
  plan.settings = settings_of(kAutoAlgorithm);
  plan.clock = known.clock();
  plan.details = known.details;
  if (plan.clock.changes() || known.flat || !is_on_sphere(series, present)) {
    Matrix points = plan.clock.in_local_time(series);
    if (!known.flat) points.rowwise().normalize();
    plan.seasons = choose_seasons(points, options, execution);
  } else {
    plan.seasons = choose_seasons(series, options, execution);
  }
  const Index start = window_start(plan, present, series.rows());
  const std::vector<Index> targets(present.end() - std::min(kValidationRows, length_of(present)),
                                   present.end());
  plan.directions = principal_directions(series, targets,
                                         std::min(kMostDirections, series.cols() - 1), execution);

  plan.members = std::move(members);
  for (Member& member : plan.members) {
    if (member.ar_variance == 0 || !member.ar_coefficients.empty()) continue;
    member.ar_coefficients = estimate_ar_coefficients(plan, member, series, start, execution);
  }
  Ensemble ensemble = Ensemble::at(plan, series, start);
  const Index earliest = end_of_burn_in(present, start, plan.seasons);
  Validation validation =
      validate(plan, ensemble, series, targets, earliest, known.flat, execution);
  const Index scored = targets.end() - std::upper_bound(targets.begin(), targets.end(), earliest);
  return {std::move(plan), std::move(ensemble), std::move(validation), scored};
}

Selection select_plan(const Matrix& series, const std::vector<Index>& present,
                      const Covariates& known, const AutoOptions& options,
                      const Execution& execution) {
  const std::vector<Candidate> tried = candidates();
  std::vector<Member> members;
  members.reserve(tried.size());
  for (const Candidate& candidate : tried) members.push_back(candidate.member);
  const Eigen::Map<const Vector> log_priors(kLogPriors.data(), length_of(kLogPriors));
  auto [plan, ensemble, validation, scored] =
      try_members(series, present, known, options, std::move(members), execution);
  plan.weights = combination_weights(validation, log_priors, plan.settings.leads);
  const Point importance = loss_by_direction(plan.weights, validation);

  const std::vector<Index> kept = heaviest_first(plan.weights, importance);
  keep_only(kept, plan.members);
  keep_only(kept, plan.weights);
  keep_only(kept, ensemble.filters);
  normalise_weights(plan.weights);

  AutoPlan saved = serialise_plan(plan);
  const Matrix shares = weights_by_lead(plan.weights, importance);
  for (Index i = 0; i < length_of(kept); ++i) {
    saved.members[i].name = name_of(tried[kept[i]], !plan.seasons.empty());
    saved.members[i].weight = shares.row(i).mean();
    saved.members[i].error = validation.errors[kept[i]];
  }
  saved.reason = reason_for(saved, options, length_of(tried), scored, shares);
  return {std::move(saved), std::move(ensemble)};
}

}  // namespace spherecast::detail
