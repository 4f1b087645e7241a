#include "spherecast/seasons.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "seasons/judge.hpp"
#include "seasons/remainder.hpp"
#include "support/numbers.hpp"

namespace spherecast {
namespace {

using detail::real;
using namespace detail::seasons;

constexpr Index kFewestObservations = 8;
constexpr int kMostRounds = 6;
constexpr double kFewestCycles = 2;
constexpr double kFewestHintedCycles = 1.75;
constexpr double kFewestWhitenedCycles = 5;

// The least power of a further season, as a share of the strongest.
constexpr double kFaintest = 0.003;

Scope scope_of(const SeasonSearch& search, Index rows) {
  const double limit = real(search.max_period > 0 ? search.max_period : rows);
  Scope scope{std::min(limit, real(rows) / kFewestCycles), {}};
  for (const double hint : search.hints) {
    if (hint >= 2 && hint < limit + 1 && hint * kFewestHintedCycles <= real(rows)) {
      scope.hints.push_back(hint);
    }
  }
  return scope;
}

// Looks at the series as it is, then with its noisiest directions shrunk.
std::optional<Shape> next_season(const Remainder& remainder, const Findings& findings,
                                 const Scope& scope, Spectrum& spectrum) {
  spectrum.transform(remainder.values());
  const Scene plain(spectrum, findings);
  const Judge judge(plain, scope);
  std::optional<Season> season = judge.best_season();
  if (!season) {
    if (!spectrum.whiten()) return std::nullopt;
    const Scene whitened(spectrum, findings);
    // Over a few cycles, the directions of the noise change too fast with frequency for this.
    const Scope shorter{std::min(scope.longest, real(remainder.span()) / kFewestWhitenedCycles),
                        scope.hints};
    season = Judge(whitened, shorter).best_season();
    if (!season) return std::nullopt;
    spectrum.transform(remainder.values());
  }
  return judge.innermost_shape(*season);
}

}  // namespace

std::vector<Season> find_seasons(const MatrixRef& series, const SeasonSearch& search,
                                 const Execution& execution) {
  Remainder remainder(series, execution);
  const Scope scope = scope_of(search, remainder.span());
  if (remainder.observed_rows() < kFewestObservations || scope.longest < 2) return {};

  Findings findings(remainder.rows());
  Spectrum spectrum(execution);
  for (int round = 0; round < kMostRounds; ++round) {
    const std::optional<Shape> shape = next_season(remainder, findings, scope, spectrum);
    if (!shape) break;
    const double strength = std::accumulate(shape->excess.begin(), shape->excess.end(), 0.0);
    if (shape->lines.empty() || strength < kFaintest * findings.strongest()) break;
    findings.add(shape->season, strength, shape->lines);
    remainder.remove_lines(shape->lines);
  }
  return findings.seasons();
}

Season shape_season(const MatrixRef& series, double period, const Execution& execution) {
  const Remainder remainder(series, execution);
  if (remainder.observed_rows() < kFewestObservations || period < 2 ||
      period > real(remainder.rows())) {
    return {period, 1};
  }
  Spectrum spectrum(execution);
  spectrum.transform(remainder.values());
  const Findings none(remainder.rows());
  return shape_of(Scene(spectrum, none), {period, 1}).season;
}

}  // namespace spherecast
