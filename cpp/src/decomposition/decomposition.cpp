#include "spherecast/decomposition.hpp"

#include <algorithm>
#include <utility>

#include "decomposition/bandwidth.hpp"
#include "decomposition/components.hpp"
#include "decomposition/decomposition.hpp"
#include "decomposition/given_seasons.hpp"
#include "decomposition/regression_effects.hpp"
#include "design/fourier.hpp"
#include "observations/checks.hpp"
#include "regression/weights.hpp"
#include "sphere/geometry.hpp"
#include "sphere/series.hpp"
#include "spherecast/bandwidth.hpp"
#include "spherecast/period.hpp"
#include "structural_breaks/levelling.hpp"
#include "structural_breaks/search.hpp"
#include "support/numbers.hpp"

namespace spherecast {
namespace {

template <class Setting>
bool selects(const Setting& setting, Select rule) {
  return std::holds_alternative<Select>(setting) && std::get<Select>(setting) == rule;
}

std::vector<Season> found_seasons(const Matrix& series, const SeasonSearch& search,
                                  const Execution& execution) {
  // Up to here a short season gets the paper's phase means. Those of a long one would be noisy.
  // A convention: the hours of a day.
  constexpr double kLongestFreePeriod = 24;
  std::vector<Season> seasons = find_seasons(series, search, execution);
  if (seasons.size() == 1 && seasons[0].period <= kLongestFreePeriod &&
      seasons[0].period == std::floor(seasons[0].period)) {
    seasons[0].harmonics = detail::rounded(seasons[0].period) / 2;
  }
  return seasons;
}

// The seasons that are known before the trend is. The paper's criterion needs the trend first, so
// there they only keep an automatic bandwidth from swallowing what the criterion is to find.
std::vector<Season> seasons_before_trend(const Matrix& series, const DecompositionOptions& options,
                                         const Execution& execution) {
  if (const auto* period = std::get_if<double>(&options.period)) {
    return detail::complete_seasons({Season{*period}}, series, execution);
  }
  if (const auto* seasons = std::get_if<std::vector<Season>>(&options.period)) {
    return detail::complete_seasons(*seasons, series, execution);
  }
  if (selects(options.period, Select::kAuto) || selects(options.bandwidth, Select::kAuto)) {
    return found_seasons(series, options.search, execution);
  }
  return {};
}

double bandwidth_of(const Matrix& series, const std::vector<Season>& seasons,
                    const DecompositionOptions& options, const Execution& execution) {
  if (const auto* bandwidth = std::get_if<double>(&options.bandwidth)) {
    detail::require_bandwidth(*bandwidth);
    return *bandwidth;
  }
  return selects(options.bandwidth, Select::kPaper)
             ? cross_validate_bandwidth(series, options.smoothing, execution)
             : detail::choose_bandwidth(series, detail::longest_period(seasons), execution);
}

std::vector<Season> seasons_by_criterion(const Decomposition& parts,
                                         const DecompositionOptions& options,
                                         const Execution& execution) {
  const Index rows = parts.observed.rows();
  const Index limit = options.search.max_period;
  const Vector rss =
      period_rss(parts.detrended, limit > 0 ? std::min(limit, rows / 2) : default_max_period(rows),
                 options.smoothing.estimator, execution);
  const Index period = choose_period(rss, rows, parts.bandwidth, options.penalty_scale).period;
  return detail::complete_seasons({Season{detail::real(period)}}, parts.observed, execution);
}

bool same_seasons(const std::vector<Season>& a, const std::vector<Season>& b) {
  const auto same = [](const Season& one, const Season& other) {
    return one.period == other.period && one.harmonics == other.harmonics;
  };
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), same);
}

// A break can hide a season or feign one, so `seasons` are found again without the breaks.
std::vector<Break> breaks_of(const Matrix& series, std::vector<Season>& seasons,
                             const DecompositionOptions& options, const Execution& execution) {
  detail::require_breaks(options.breaks, series);
  if (!options.breaks.empty() || !selects(options.bandwidth, Select::kAuto) ||
      selects(options.period, Select::kPaper)) {
    return options.breaks;
  }
  std::vector<Break> breaks = detail::search_breaks(series, seasons, execution);
  if (breaks.empty() || !selects(options.period, Select::kAuto)) return breaks;
  const std::vector<Season> before = std::exchange(
      seasons,
      found_seasons(detail::without_breaks(series, breaks, execution), options.search, execution));
  return same_seasons(before, seasons) ? breaks : detail::search_breaks(series, seasons, execution);
}

Decomposition decompose_checked(Matrix observed, const DecompositionOptions& options,
                                const Execution& execution) {
  detail::require_search(options.search);
  std::vector<Season> seasons = seasons_before_trend(observed, options, execution);
  std::vector<Break> breaks = breaks_of(observed, seasons, options, execution);
  const double bandwidth = breaks.empty()
                               ? bandwidth_of(observed, seasons, options, execution)
                               : bandwidth_of(detail::without_breaks(observed, breaks, execution),
                                              seasons, options, execution);
  Decomposition parts = detail::remove_trend(std::move(observed), bandwidth, options.smoothing,
                                             execution, std::move(breaks));
  if (selects(options.period, Select::kPaper)) {
    seasons = seasons_by_criterion(parts, options, execution);
  }
  detail::remove_seasons(parts, std::move(seasons), options.smoothing.estimator, execution);
  return parts;
}

/// The `breaks` at which no predictor makes half of its largest jump. The others may be its doing.
std::vector<Break> unexplained(std::vector<Break> breaks, const MatrixRef& predictors) {
  const auto is_explained = [&](const Break& each) {
    for (Index j = 0; j < predictors.cols(); ++j) {
      const auto jump = [&](Index row) {
        return std::abs(predictors(row, j) - predictors(row - 1, j));
      };
      double largest = 0;
      for (Index row = 1; row < predictors.rows(); ++row) largest = std::max(largest, jump(row));
      if (2 * jump(each.row) > largest) return true;
    }
    return false;
  };
  breaks.erase(std::remove_if(breaks.begin(), breaks.end(), is_explained), breaks.end());
  return breaks;
}

/// Each row carried along the trend and the season of `parts`, from its true time to its place.
Matrix moved_to_places(const Decomposition& parts, const Vector& offsets,
                       const Execution& execution) {
  Matrix moved = parts.observed;
  const Matrix fitted =
      detail::recombine(parts, parts.trend, parts.seasonal,
                        parts.detrended_mean.replicate(moved.rows(), 1), execution);
  for (Index row = 0; row < moved.rows(); ++row) {
    if (offsets[row] == 0 || is_gap(moved, row)) continue;
    const Index before = std::clamp<Index>(offsets[row] < 0 ? row - 1 : row, 0, moved.rows() - 2);
    const Point then =
        fitted.row(row) + offsets[row] * (fitted.row(before + 1) - fitted.row(before));
    detail::rotate_into(then.normalized(), fitted.row(row), moved.row(row), moved.row(row));
  }
  return moved;
}

}  // namespace

Index default_max_period(Index rows) {
  // Conventions, which bound the cost and keep three rows behind each phase mean.
  constexpr Index kLeastCycles = 3;
  constexpr Index kLongestDefault = 40;
  return std::clamp<Index>(rows / kLeastCycles, 1, kLongestDefault);
}

Decomposition decompose(const MatrixRef& series, const DecompositionOptions& options,
                        const Execution& execution) {
  return decompose_checked(detail::unit_series(series, execution), options, execution);
}

Decomposition decompose(const Observations& past, const DecompositionOptions& options,
                        const Execution& execution) {
  return detail::decompose_with_regression(past, options, execution).parts;
}

detail::RegressedDecomposition detail::decompose_with_regression(
    const Observations& past, const DecompositionOptions& options, const Execution& execution) {
  require_observations(past);
  const bool uneven = past.offsets.size() > 0;
  Decomposition plain = decompose_checked(unit_series(past.points, execution, kFewestRows, uneven),
                                          options, execution);
  if (!past.offsets.isZero(0)) {
    plain = decompose_checked(moved_to_places(plain, past.offsets, execution), options, execution);
  }
  if (past.columns.empty() && past.events.empty()) return {std::move(plain), nullptr};

  const Covariates known = Covariates::of(past);
  const auto regress = [&](const Decomposition& tuning, const std::vector<Break>& breaks) {
    return std::make_shared<PartialRegression>(plain.observed, known, tuning.bandwidth,
                                               tuning.seasons, breaks, options.smoothing,
                                               execution);
  };
  const bool are_given = !options.breaks.empty();
  auto regression =
      regress(plain, are_given ? options.breaks : unexplained(plain.breaks, past.predictors));
  Decomposition parts = regression->take_parts();
  // Strong predictors hide a season or feign one, so the tuning is done again without them.
  const Decomposition retuned = decompose_checked(parts.adjusted, options, execution);
  if (plain.bandwidth != retuned.bandwidth || !same_seasons(plain.seasons, retuned.seasons) ||
      (!are_given && plain.breaks.size() + retuned.breaks.size() > 0)) {
    regression = regress(retuned, retuned.breaks);
    parts = regression->take_parts();
  }
  parts.effects = regression_effects(*regression, parts, known, execution);
  return {std::move(parts), std::move(regression)};
}

}  // namespace spherecast
