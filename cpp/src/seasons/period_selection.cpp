#include "seasons/period_selection.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/numbers.hpp"

namespace spherecast::detail::seasons {
namespace {

// The significance level that each kind of period may spend: a convention, under 2% in all. Once a
// season is known, other periods than the hints get a tenth of theirs.
constexpr double kHintAlpha = 0.01;
constexpr double kWholeAlpha = 0.005;
constexpr double kFractionAlpha = 0.003;
constexpr double kFurtherAlphaFactor = 0.1;

// The rest are empirical: set with the series of docs/seasons.md in view, by no recorded
// search.

constexpr double kNearMiss = -2;  // A margin that may pass once its period is refined.
constexpr double kDecisive = 20;  // A margin that needs no comparison with other periods.

// Chi-squared beyond which the data reject a simple period for the best fraction. A slight
// departure is more often a season that drifts, and needs several times as much.
constexpr double kHintCriticalValue = 25;
constexpr double kCustomaryCriticalValue = 9;
constexpr double kWholeCriticalValue = 12;
constexpr double kSlightDeparture = 6;

// A few cycles cannot fix a long period to the row. These are the likeliest: a year of weeks or
// days, and a day or a week of hours or minutes.
constexpr std::array<double, 8> kCustomary = {52, 96, 144, 168, 288, 365, 1440, 8760};

constexpr double kSameLine = 0.25;    // In positions.
constexpr double kNearlyWhole = 0.1;  // In rows.

// A line up to this harmonic of a hint is the hint's.
constexpr Index kLastHintHarmonic = 6;

// Two lines up to this harmonic of a longer period are that period's.
constexpr Index kLastCommonHarmonic = 4;

// So are a whole period and a fraction, if that period is a hint or at most this long.
constexpr double kLongestCommonPeriod = 24;

// Between these numbers of cycles, a period needs a harmonic of kTallestEcho times its noise.
// With fewer, twice is most of them. With more, a ripple is too broad to pass for lines.
constexpr double kFewestEchoCycles = 4;
constexpr double kMostEchoCycles = 8;
constexpr double kTallestEcho = 4.5;

// Which multiple of `spacing` lies at `position`; 0 if none does.
Index harmonic_at(double position, double spacing) {
  const Index harmonic = rounded(position / spacing);
  return std::abs(position - real(harmonic) * spacing) <= kSameLine ? harmonic : 0;
}

}  // namespace

std::optional<Season> PeriodSelection::best_season() const {
  std::optional<HarmonicTest> best;
  double best_margin = kNearMiss;
  for (const Season& candidate : shortlist(*local_, *range_)) {
    HarmonicTest test(*local_, candidate);
    const double its_margin = margin(test);
    if (its_margin <= best_margin || may_be_echo(test)) continue;
    best_margin = its_margin;
    best = std::move(test);
    if (best_margin > kDecisive && local_->found().strongest() == 0) break;
  }
  if (!best) return std::nullopt;

  const Index divisor = best->divisor(is_hint(best->period()));
  if (divisor > 1) {
    best = HarmonicTest(*local_, {best->period() / real(divisor), best->harmonics() / divisor});
  }
  const Season season{simplest_period(*best), best->harmonics()};
  if (season.period > range_->longest && !is_hint(season.period)) return std::nullopt;
  if (best_margin <= 0 && margin(HarmonicTest(*local_, season)) <= 0) return std::nullopt;
  return with_common_fundamental(season);
}

// A new line and a known season may both be harmonics of one longer season, as 6 and 4 are of 12.
Season PeriodSelection::with_common_fundamental(const Season& season) const {
  const Spectrum& spectrum = local_->spectrum();
  const double position = spectrum.position_of(season.period);
  // Beside a day, a cycle of half a week is the week's, though its fundamental is lost in noise.
  const std::vector<Season> seasons = local_->found().seasons();
  if (!seasons.empty() && !is_hint(season.period)) {
    // A series that follows no hint so far, as the tide does not, has no reason to follow a long
    // one.
    const bool follows_calendar = std::any_of(
        seasons.begin(), seasons.end(), [&](const Season& known) { return is_hint(known.period); });
    const std::vector<double>& hints = range_->hints;
    for (const double hint : hints) {
      if (!follows_calendar && hint > *std::min_element(hints.begin(), hints.end())) continue;
      const Index harmonic = harmonic_at(position, spectrum.position_of(hint));
      if (harmonic >= 2 && harmonic <= kLastHintHarmonic) {
        return {hint, harmonic * season.harmonics};
      }
    }
  }
  for (const Season& known : seasons) {
    for (Index m = 2; m <= kLargestMultiple && real(m) * known.period <= range_->longest; ++m) {
      const double common = real(m) * known.period;
      const double spacing = spectrum.position_of(common);
      const Index harmonic = harmonic_at(position, spacing);
      if (harmonic == 0) continue;
      if (harmonic == 1) return season;
      const bool both_low = std::max(m, harmonic) <= kLastCommonHarmonic;
      // Any two lines are nearly harmonics of some long period, so that alone is no evidence.
      const bool is_plausible = is_hint(common) || common <= kLongestCommonPeriod;
      const bool explains_fraction = is_plausible && is_simple(known.period) &&
                                     !is_simple(season.period) && harmonic <= kTestedHarmonics &&
                                     spacing >= kFewCycles / 2;
      if (both_low || explains_fraction) return {common, harmonic};
    }
  }
  return season;
}

Shape PeriodSelection::innermost_shape(const Season& season) const {
  Shape shape = shape_of(*local_, season);
  const Index harmonic = inner_season(shape);
  if (harmonic == 0) return shape;
  // Beside a season that has been taken out, any line stands out.
  const double spacing = local_->spectrum().position_of(season.period);
  const FoundSeasons& found = local_->found();
  if (found.contain(real(harmonic - 1) * spacing) || found.contain(real(harmonic + 1) * spacing)) {
    return shape;
  }
  const HarmonicTest inner(*local_, {season.period / real(harmonic), 1});
  const double period = simplest_period(inner);
  return is_simple(period) && margin(inner) > 0 ? shape_of(*local_, {period, 1}) : shape;
}

bool PeriodSelection::is_hint(double period) const {
  return std::find(range_->hints.begin(), range_->hints.end(), period) != range_->hints.end();
}

bool PeriodSelection::is_simple(double period) const {
  return is_hint(period) || period == std::round(period);
}

// What happens twice, such as two wars or two baby booms, ripples the spectrum. The ripple doubles
// the power at each harmonic of the lag, and about halves it in between. In a wide series that is
// significant, yet a season that came back in every cycle would tower higher.
bool PeriodSelection::may_be_echo(const HarmonicTest& test) const {
  const double cycles = local_->spectrum().position_of(test.period()) / 2;
  return !is_hint(test.period()) && cycles >= kFewestEchoCycles && cycles <= kMostEchoCycles &&
         test.tallest_ratio() < kTallestEcho;
}

// How far -log p exceeds what a search among such periods turns up by chance.
double PeriodSelection::margin(const HarmonicTest& test) const {
  const double period = test.period();
  if (is_hint(period)) {
    return test.neg_log_p() + std::log(kHintAlpha / real(length_of(range_->hints)));
  }
  const Spectrum& spectrum = local_->spectrum();
  double alpha = kFractionAlpha / spectrum.nyquist();
  if (is_simple(period)) {
    // Each octave has an equal share, split among the whole periods in it that can be told apart.
    const double comparisons = std::min(period, spectrum.position_of(period) / kSameLine);
    alpha += kWholeAlpha / (comparisons * std::log(std::max(range_->longest, 3.0)));
  }
  if (local_->found().strongest() > 0) alpha *= kFurtherAlphaFactor;
  return test.neg_log_p() + std::log(alpha);
}

// The simplest period that fits about as well as the best.
double PeriodSelection::simplest_period(const HarmonicTest& rough) const {
  const Spectrum& spectrum = local_->spectrum();
  const double best = rough.best_period();
  std::optional<HarmonicTest> fitted;
  const auto gap = [&](double period) {
    return std::abs(spectrum.position_of(period) - spectrum.position_of(best));
  };
  const auto fits = [&](double period, double critical_value, bool slight) {
    // Periods that slip by less than half a row over the whole series are the same.
    if (gap(period) * period < 1) return true;
    if (gap(period) > kResolution) return false;
    if (!fitted) fitted.emplace(*local_, Season{best, rough.harmonics()});
    return fitted->likelihood_ratio(period) < critical_value * (slight ? kSlightDeparture : 1);
  };

  for (const double hint : range_->hints) {
    if (fits(hint, kHintCriticalValue, gap(hint) < 2 * kSameLine)) return hint;
  }
  const double whole = std::min(std::round(best), std::floor(range_->longest));
  const double customary = *std::min_element(kCustomary.begin(), kCustomary.end(),
                                             [&](double a, double b) { return gap(a) < gap(b); });
  if (customary != whole && customary <= range_->longest &&
      fits(customary, kCustomaryCriticalValue, false)) {
    return customary;
  }
  return fits(whole, kWholeCriticalValue, std::abs(best - whole) < kNearlyWhole) ? whole : best;
}

}  // namespace spherecast::detail::seasons
