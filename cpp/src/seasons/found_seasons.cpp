#include "seasons/found_seasons.hpp"

#include <algorithm>
#include <cmath>

namespace spherecast::detail::seasons {
namespace {

// Weeks in a mean month, less the whole ones: the cycle of trading days as monthly totals show it.
constexpr double kTradingDays = 365.25 / 12 / 7 - 4;

// Empirical: set with the series of docs/seasons.md in view, by no recorded search.

// Side-bands lie beside up to twice a season's harmonics, and this many more. They reach kSideBand
// positions, kept between two parts of the distance from one harmonic to the next.
constexpr Index kExtraSideBands = 4;
constexpr double kSideBand = 5;
constexpr double kNarrowestSideBand = 0.1;
constexpr double kWidestSideBand = 0.25;

// A line there is no side-band if it has this share of the season's power, and this many times the
// power of its mirror image, and lies too far off to be the flank of a harmonic that wanders.
constexpr double kNearestRival = 2.5;
constexpr double kRivalShare = 0.1;
constexpr double kLopsided = 5;

// A season is sharp from this many harmonics on, if they reach a period of as many rows.
constexpr Index kSharpHarmonics = 3;

// Aliases are followed this many times round the spectrum, if each then has this many positions.
constexpr int kFolds = 4;
constexpr double kPositionsPerFold = 10;

}  // namespace

void FoundSeasons::add(Season season, double strength, const Positions& lines) {
  const auto absorb = [&](const Entry& entry) {
    const double multiple = std::round(season.period / entry.season.period);
    const double mismatch = span_ * (multiple / season.period - 1 / entry.season.period);
    if (std::abs(mismatch) > 1 || stands_alone(entry.season.period, multiple)) return false;
    season.harmonics = std::clamp(static_cast<Index>(multiple) * entry.season.harmonics,
                                  season.harmonics, harmonics_of(season.period));
    strength += entry.strength;
    return true;
  };
  entries_.erase(std::remove_if(entries_.begin(), entries_.end(), absorb), entries_.end());
  const auto weaker = std::find_if(entries_.begin(), entries_.end(),
                                   [&](const Entry& entry) { return entry.strength < strength; });
  entries_.insert(weaker, {season, strength});
  lines_.insert(lines_.end(), lines.begin(), lines.end());
}

bool FoundSeasons::contain(double position) const {
  return std::any_of(lines_.begin(), lines_.end(),
                     [&](double line) { return std::abs(line - position) < kResolution; });
}

bool FoundSeasons::explain(double position, const Spectrum& remainder) const {
  if (contain(position)) return true;
  for (const Entry& entry : entries_) {
    const Season& season = entry.season;
    if (is_side_band(position, entry, remainder) || is_alias(position, season)) return true;
    if (season.period == 12 && is_beat(position, {12, 6}, span_ * kTradingDays)) return true;
    for (const Entry& other : entries_) {
      if (other.season.period <= season.period) continue;
      const double slow = span_ / other.season.period;
      if (is_beat(position, season, slow) || is_envelope(position, season, slow)) return true;
    }
  }
  return false;
}

// A season that drifts or swells spreads each harmonic over the frequencies beside it.
// It does so on both sides, so a strong line that has no mirror image is a cycle of its own, as the
// moon's tide is beside the sun's.
bool FoundSeasons::is_side_band(double position, const Entry& entry,
                                const Spectrum& remainder) const {
  const Season& season = entry.season;
  const double spacing = span_ / season.period;
  const double harmonic = std::round(position / spacing);
  if (harmonic < 1 || harmonic > real(2 * season.harmonics + kExtraSideBands)) return false;
  const double offset = position - harmonic * spacing;
  if (std::abs(offset) >=
      std::clamp(kSideBand, kNarrowestSideBand * spacing, kWidestSideBand * spacing)) {
    return false;
  }
  const double mirror = position - 2 * offset;
  if (std::abs(offset) < kNearestRival || mirror > remainder.nyquist()) return true;
  const double power = remainder.line_power(position);
  return power < kRivalShare * entry.strength || power < kLopsided * remainder.line_power(mirror);
}

// Two lines that lie close swell and fade together, and the series may follow that slow cycle.
bool FoundSeasons::is_envelope(double position, const Season& fast, double slow) const {
  const double envelope = std::abs(std::remainder(span_ / fast.period, slow));
  return envelope < kNarrowestSideBand * slow &&
         (std::abs(position - envelope) < 1 || std::abs(position - 2 * envelope) < 1);
}

// Where a sharp season's period is not whole, its harmonics that are too fast to show fold back
// between the others.
bool FoundSeasons::is_alias(double position, const Season& season) const {
  const double spacing = span_ / season.period;
  const bool is_sharp = season.harmonics >= kSharpHarmonics &&
                        real(kSharpHarmonics * season.harmonics) >= season.period;
  if (!is_sharp || season.period == std::round(season.period) ||
      spacing < kPositionsPerFold * kFolds) {
    return false;
  }
  for (int fold = -kFolds; fold <= kFolds; ++fold) {
    if (std::abs(std::remainder(position + fold * span_, spacing)) < 1) return true;
  }
  return false;
}

// Two cycles that interact make lines at the sums and differences of their harmonics.
bool FoundSeasons::is_beat(double position, const Season& fast, double slow) const {
  const double spacing = span_ / fast.period;
  const auto shifts = {-2 * slow, -slow, slow, 2 * slow};
  return std::any_of(shifts.begin(), shifts.end(), [&](double shift) {
    const double harmonic = std::round((position - shift) / spacing);
    return std::abs(harmonic) <= real(2 * fast.harmonics) &&
           std::abs(position - shift - harmonic * spacing) < 1;
  });
}

std::vector<Season> FoundSeasons::seasons() const {
  std::vector<Season> seasons;
  seasons.reserve(entries_.size());
  for (const Entry& entry : entries_) seasons.push_back(entry.season);
  return seasons;
}

}  // namespace spherecast::detail::seasons
