#include "decomposition/given_seasons.hpp"

#include "decomposition/components.hpp"
#include "regression/harmonics.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

void require_season(const Season& season, Index rows) {
  require(season.period >= 2, "the period is ", season.period,
          "; give a number of rows from 2 up, or 1 for no season");
  // A season that was tuned before has its harmonics, and needs only to fit once.
  require(season.period * (season.harmonics == 0 ? 2 : 1) <= real(rows), "a period of ",
          season.period, " needs two full cycles, and the series has ", rows,
          " rows; give a shorter period or a longer series");
  require(season.harmonics >= 0 && real(season.harmonics) <= season.period / 2, "a period of ",
          season.period, " cannot have ", season.harmonics, " harmonics; give at most half of it");
}

}  // namespace

void require_search(const SeasonSearch& search) {
  require(search.max_period >= 0, "max_period is ", search.max_period, "; give at least 1");
  for (const double hint : search.hints) {
    require(hint >= 2 && std::isfinite(hint), "a hinted period is ", hint, "; give at least 2");
  }
}

std::vector<Season> complete_seasons(const std::vector<Season>& seasons, const MatrixRef& series,
                                     const Execution& execution) {
  // Conventions that bound the cost.
  constexpr Index kMostSeasons = 16;
  constexpr Index kMostTerms = 2048;
  require(length_of(seasons) <= kMostSeasons, "there are ", seasons.size(),
          " periods; give at most ", kMostSeasons);

  std::vector<Season> complete;
  for (const Season& season : seasons) {
    if (season.period == 1) continue;
    require_season(season, series.rows());
    for (const Season& earlier : complete) {
      require(earlier.period != season.period, "the period ", season.period,
              " is given twice; give it once");
    }
    complete.push_back(season);
  }
  for (Season& season : complete) {
    if (season.harmonics > 0) continue;
    season.harmonics = complete.size() == 1 && season.period == std::floor(season.period)
                           ? rounded(season.period) / 2
                           : shape_season(series, season.period, execution).harmonics;
  }
  require(phase_count(complete) > 0 || harmonic_terms(complete) <= kMostTerms,
          "the seasons have too many harmonics; give under ", kMostTerms / 2, " in all");
  return complete;
}

}  // namespace spherecast::detail
