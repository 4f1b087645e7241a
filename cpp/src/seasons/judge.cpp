#include "seasons/judge.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/numbers.hpp"

namespace spherecast::detail::seasons {
namespace {

// The chance of a false season that each kind of period may spend. Once a season is known, other
// periods than the hints must be clearer.
constexpr double kHintRisk = 0.01;
constexpr double kWholeRisk = 0.005;
constexpr double kFractionRisk = 0.003;
constexpr double kFurtherRisk = 0.1;

constexpr double kNearMiss = -2;  // A margin that may pass once its period is settled.
constexpr double kDecisive = 20;  // A margin that needs no comparison with other periods.

// Chi-squared beyond which the data reject a simple period for the best fraction. A slight
// departure is more often a season that drifts, and needs several times as much.
constexpr double kHintMisfit = 25;
constexpr double kCustomaryMisfit = 9;
constexpr double kWholeMisfit = 12;
constexpr double kSlightDeparture = 6;

// A few cycles cannot fix a long period to the row. These are the likeliest: a year of weeks or
// days, and a day or a week of hours or minutes.
constexpr std::array<double, 8> kCustomary = {52, 96, 144, 168, 288, 365, 1440, 8760};

constexpr double kSameLine = 0.25;

// Which multiple of `spacing` lies at `position`; 0 if none does.
Index harmonic_at(double position, double spacing) {
  const Index harmonic = rounded(position / spacing);
  return std::abs(position - real(harmonic) * spacing) <= kSameLine ? harmonic : 0;
}

}  // namespace

std::optional<Season> Judge::best_season() const {
  std::optional<Comb> best;
  double best_margin = kNearMiss;
  for (const Season& candidate : shortlist(*scene_, *scope_)) {
    Comb comb(*scene_, candidate);
    const double its_margin = margin(comb);
    if (its_margin <= best_margin) continue;
    best_margin = its_margin;
    best = std::move(comb);
    if (best_margin > kDecisive && scene_->findings().strongest() == 0) break;
  }
  if (!best) return std::nullopt;

  const Index divisor = best->divisor(is_hint(best->period()));
  if (divisor > 1) {
    best = Comb(*scene_, {best->period() / real(divisor), best->harmonics() / divisor});
  }
  const Season season{settled_period(*best), best->harmonics()};
  if (season.period > scope_->longest && !is_hint(season.period)) return std::nullopt;
  if (best_margin <= 0 && margin(Comb(*scene_, season)) <= 0) return std::nullopt;
  return with_kin(season);
}

// A new line and a known season may both be harmonics of one longer season, as 6 and 4 are of 12.
Season Judge::with_kin(const Season& season) const {
  const Spectrum& spectrum = scene_->spectrum();
  const double position = spectrum.position_of(season.period);
  // Beside a day, a cycle of half a week is the week's, though its fundamental is lost in noise.
  if (scene_->findings().strongest() > 0 && !is_hint(season.period)) {
    for (const double hint : scope_->hints) {
      const Index harmonic = harmonic_at(position, spectrum.position_of(hint));
      if (harmonic >= 2 && harmonic <= 6) return {hint, harmonic * season.harmonics};
    }
  }
  for (const Season& known : scene_->findings().seasons()) {
    for (Index m = 2; m <= kLargestMultiple && real(m) * known.period <= scope_->longest; ++m) {
      const double common = real(m) * known.period;
      const double spacing = spectrum.position_of(common);
      const Index harmonic = harmonic_at(position, spacing);
      if (harmonic == 0) continue;
      if (harmonic == 1) return season;
      const bool both_low = std::max(m, harmonic) <= 4;
      const bool explains_fraction = is_simple(known.period) && !is_simple(season.period) &&
                                     harmonic <= kTestedHarmonics && spacing >= kFewCycles / 2;
      if (both_low || explains_fraction) return {common, harmonic};
    }
  }
  return season;
}

Shape Judge::innermost_shape(const Season& season) const {
  Shape shape = shape_of(*scene_, season);
  const Index harmonic = inner_season(shape);
  if (harmonic == 0) return shape;
  // Beside a season that has been taken out, any line stands out.
  const double spacing = scene_->spectrum().position_of(season.period);
  const Findings& findings = scene_->findings();
  if (findings.hold(real(harmonic - 1) * spacing) || findings.hold(real(harmonic + 1) * spacing)) {
    return shape;
  }
  const Comb inner(*scene_, {season.period / real(harmonic), 1});
  const double period = settled_period(inner);
  return is_simple(period) && margin(inner) > 0 ? shape_of(*scene_, {period, 1}) : shape;
}

bool Judge::is_hint(double period) const {
  return std::find(scope_->hints.begin(), scope_->hints.end(), period) != scope_->hints.end();
}

bool Judge::is_simple(double period) const {
  return is_hint(period) || period == std::round(period);
}

// How far the surprise exceeds what a search among such periods turns up by chance.
double Judge::margin(const Comb& comb) const {
  const double period = comb.period();
  if (is_hint(period)) {
    return comb.surprise() + std::log(kHintRisk / real(length_of(scope_->hints)));
  }
  const Spectrum& spectrum = scene_->spectrum();
  double risk = kFractionRisk / spectrum.nyquist();
  if (is_simple(period)) {
    // Each octave has an equal share, split among the whole periods in it that can be told apart.
    const double rivals = std::min(period, 4 * spectrum.position_of(period));
    risk += kWholeRisk / (rivals * std::log(std::max(scope_->longest, 3.0)));
  }
  if (scene_->findings().strongest() > 0) risk *= kFurtherRisk;
  return comb.surprise() + std::log(risk);
}

// The simplest period that fits about as well as the best.
double Judge::settled_period(const Comb& rough) const {
  const Spectrum& spectrum = scene_->spectrum();
  const double best = rough.best_period();
  std::optional<Comb> fitted;
  const auto gap = [&](double period) {
    return std::abs(spectrum.position_of(period) - spectrum.position_of(best));
  };
  const auto fits = [&](double period, double misfit, bool slight) {
    // Periods that slip by less than half a row over the whole series are the same.
    if (gap(period) * period < 1) return true;
    if (gap(period) > kResolution) return false;
    if (!fitted) fitted.emplace(*scene_, Season{best, rough.harmonics()});
    return fitted->misfit(period) < misfit * (slight ? kSlightDeparture : 1);
  };

  for (const double hint : scope_->hints) {
    if (fits(hint, kHintMisfit, gap(hint) < 2 * kSameLine)) return hint;
  }
  const double whole = std::min(std::round(best), std::floor(scope_->longest));
  const double customary = *std::min_element(kCustomary.begin(), kCustomary.end(),
                                             [&](double a, double b) { return gap(a) < gap(b); });
  if (customary != whole && customary <= scope_->longest &&
      fits(customary, kCustomaryMisfit, false)) {
    return customary;
  }
  return fits(whole, kWholeMisfit, std::abs(best - whole) < 0.1) ? whole : best;
}

}  // namespace spherecast::detail::seasons
