#include "auto/tuning.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/bank.hpp"
#include "auto/directions.hpp"
#include "auto/reason.hpp"
#include "auto/recipe.hpp"
#include "auto/record.hpp"
#include "auto/transients.hpp"
#include "decomposition/given_seasons.hpp"
#include "regression/harmonics.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// Members are judged on this many of the latest rows.
constexpr Index kJudgedRows = 512;

// A season this short gets every harmonic, and the members shrink those that it does not need.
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

/// The first row whose forecasts count: members need a cycle, but get at most half of the rows.
Index end_of_learning(const std::vector<Index>& present, Index start,
                      const std::vector<Season>& seasons) {
  const double cycle = seasons.empty() ? 0 : longest_period(seasons);
  const auto first = std::lower_bound(present.begin(), present.end(), start);
  return first[std::min(static_cast<Index>(cycle) + 1, (present.end() - first) / 2 - 1)];
}

/// The part of the one-step loss that lies along each direction, then along the rest.
Point loss_by_direction(const std::vector<Matrix>& weights, const Record& record) {
  Point loss = Point::Constant(weights.front().cols(), kEpsilon * kEpsilon);
  for (Index member = 0; member < length_of(weights); ++member) {
    loss += weights[member].row(0).cwiseProduct(record.losses[member].row(0));
  }
  return loss / loss.sum();
}

/// Each member's weight at each lead, averaged over the directions by their `importance`.
Matrix weights_by_lead(const std::vector<Matrix>& weights, const Point& importance) {
  Matrix overall(length_of(weights), kLeadCount);
  for (Index member = 0; member < overall.rows(); ++member) {
    overall.row(member) = importance * weights[member].transpose();
  }
  return overall;
}

}  // namespace

Tuning tune(const Matrix& series, const std::vector<Index>& present, const AutoOptions& options,
            const Execution& execution) {
  Recipe recipe;
  recipe.seasons = choose_seasons(series, options, execution);
  const Index start = window_start(present, series.rows(), recipe.seasons);
  const std::vector<Index> judged(present.end() - std::min(kJudgedRows, length_of(present)),
                                  present.end());
  recipe.directions =
      main_directions(series, judged, std::min(kMostDirections, series.cols() - 1), execution);

  const std::vector<Candidate> bank = candidates();
  std::vector<Dynamics> tried;
  Vector favours(length_of(bank));
  for (const Candidate& candidate : bank) {
    favours[length_of(tried)] = candidate.favour;
    Dynamics& dynamics = tried.emplace_back(candidate.dynamics);
    if (dynamics.transient == 0 || !dynamics.autoregression.empty()) continue;
    dynamics.autoregression =
        estimate_autoregression(series, start, recipe.seasons, dynamics, execution);
  }
  Ensemble ensemble = Ensemble::at(series, start, recipe.seasons, tried);
  const Index earliest = end_of_learning(present, start, recipe.seasons);
  const Record record =
      keep_record(ensemble, series, judged, earliest, recipe.directions, execution);
  const std::vector<Matrix> weights = earned_weights(record, favours);
  const Point importance = loss_by_direction(weights, record);
  const Matrix overall = weights_by_lead(weights, importance);

  std::vector<Index> kept;
  for (Index i = 0; i < length_of(bank); ++i) {
    if (weights[i].maxCoeff() >= kLeastWeight) kept.push_back(i);
  }
  std::sort(kept.begin(), kept.end(), [&](Index a, Index b) {
    return std::pair(-overall.row(a).sum(), a) < std::pair(-overall.row(b).sum(), b);
  });
  std::vector<Filter> filters = std::exchange(ensemble.filters, {});
  for (const Index i : kept) {
    recipe.members.push_back(tried[i]);
    recipe.weights.push_back(weights[i]);
    ensemble.filters.push_back(std::move(filters[i]));
  }
  normalise_weights(recipe.weights);

  AutoPlan plan = plan_of(recipe);
  const Matrix shares = weights_by_lead(recipe.weights, importance);
  for (Index i = 0; i < length_of(kept); ++i) {
    plan.members[i].name = name_of(bank[kept[i]], !recipe.seasons.empty());
    plan.members[i].weight = shares.row(i).mean();
    plan.members[i].error = record.errors[kept[i]];
  }
  const Index scored = judged.end() - std::upper_bound(judged.begin(), judged.end(), earliest);
  plan.reason = reason_for(plan, options, length_of(bank), scored, shares);
  return {std::move(plan), std::move(ensemble)};
}

}  // namespace spherecast::detail
