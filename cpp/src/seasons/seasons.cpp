#include "spherecast/seasons.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "seasons/period_selection.hpp"
#include "seasons/remainder.hpp"
#include "support/numbers.hpp"

namespace spherecast {
namespace {

using detail::real;
using namespace detail::seasons;

// Empirical: set with the series of docs/seasons.md in view, by no recorded search.
constexpr Index kFewestObservations = 8;
constexpr int kMostRounds = 6;
constexpr double kFewestCycles = 2;
constexpr double kFewestHintedCycles = 1.75;
constexpr double kFewestWhitenedCycles = 5;

// The least power of a further season, as a share of the strongest.
constexpr double kFaintest = 0.003;

PeriodRange period_range(const SeasonSearch& search, Index rows) {
  const double limit = real(search.max_period > 0 ? search.max_period : rows);
  PeriodRange range{std::min(limit, real(rows) / kFewestCycles), {}};
  for (const double hint : search.hints) {
    if (hint >= 2 && hint < limit + 1 && hint * kFewestHintedCycles <= real(rows)) {
      range.hints.push_back(hint);
    }
  }
  return range;
}

// Looks at the series as it is, then with its noisiest directions shrunk.
std::optional<Shape> next_season(const Remainder& remainder, const FoundSeasons& found,
                                 const PeriodRange& range, Spectrum& spectrum) {
  spectrum.transform(remainder.values());
  const LocalSpectrum plain(spectrum, found);
  const PeriodSelection selection(plain, range);
  std::optional<Season> season = selection.best_season();
  if (!season) {
    if (!spectrum.whiten()) return std::nullopt;
    const LocalSpectrum whitened(spectrum, found);
    // Over a few cycles, the directions of the noise change too fast with frequency for this.
    const PeriodRange shorter{
        std::min(range.longest, real(remainder.span()) / kFewestWhitenedCycles), range.hints};
    season = PeriodSelection(whitened, shorter).best_season();
    if (!season) return std::nullopt;
    spectrum.transform(remainder.values());
  }
  return selection.innermost_shape(*season);
}

}  // namespace

std::vector<Season> find_seasons(const MatrixRef& series, const SeasonSearch& search,
                                 const Execution& execution) {
  Remainder remainder(series, execution);
  const PeriodRange range = period_range(search, remainder.span());
  if (remainder.observed_rows() < kFewestObservations || range.longest < 2) return {};

  double longest = range.longest;
  for (const double hint : range.hints) longest = std::max(longest, hint);
  FoundSeasons found(remainder.rows());
  Spectrum spectrum(execution);
  for (int round = 0; round < kMostRounds; ++round) {
    remainder.remove_lone_jump(longest);
    const std::optional<Shape> shape = next_season(remainder, found, range, spectrum);
    if (!shape) break;
    const double strength = std::accumulate(shape->excess.begin(), shape->excess.end(), 0.0);
    if (shape->lines.empty() || strength < kFaintest * found.strongest()) break;
    found.add(shape->season, strength, shape->lines);
    remainder.remove_lines(shape->lines);
  }
  return found.seasons();
}

Season shape_season(const MatrixRef& series, double period, const Execution& execution) {
  const Remainder remainder(series, execution);
  if (remainder.observed_rows() < kFewestObservations || period < 2 ||
      period > real(remainder.rows())) {
    return {period, 1};
  }
  Spectrum spectrum(execution);
  spectrum.transform(remainder.values());
  const FoundSeasons none(remainder.rows());
  return shape_of(LocalSpectrum(spectrum, none), {period, 1}).season;
}

}  // namespace spherecast
