#include "seasons/shortlist.hpp"

#include <algorithm>
#include <cmath>

#include "seasons/peaks.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail::seasons {
namespace {

// Empirical: set with the series of docs/seasons.md in view, by no recorded search.

constexpr Index kCrowdedHarmonics = 6;  // The fewest to test, where their scores mislead.

// Rough z-scores below which a period has no chance in the test.
constexpr double kLeastHintScore = 1;
constexpr double kLeastWholeScore = 2.5;
constexpr double kLeastLineScore = 3;

// With few cycles that score falls in step with the position, less this part of it.
constexpr double kFewCyclesAllowance = 0.4;

// A running sum of scores this low ends the look at further harmonics.
constexpr double kLeastScoreSum = -3;

// Periods whose last harmonics lie within this many positions are one candidate.
constexpr double kSameCandidate = 0.3;

struct ScoredSeason {
  Season season;
  double score = -kInfinity;
};

bool is_better(const ScoredSeason& a, const ScoredSeason& b) { return a.score > b.score; }

// The z-score of the first harmonics, for the number of them that makes it largest.
ScoredSeason scored(const LocalSpectrum& local, double period, Index most = kTestedHarmonics) {
  const double spacing = local.spectrum().position_of(period);
  ScoredSeason best;
  double sum = 0;
  double count = 0;
  for (Index h = 1; h <= std::min(harmonics_of(period), most) && sum > kLeastScoreSum; ++h) {
    const double position = real(h) * spacing;
    if (local.found().contain(position)) continue;
    const double line = local.spectrum().score(position);
    if (line > 1 && local.is_explained(position)) continue;
    sum += line;
    const double score = sum / std::sqrt(++count);
    if (score > best.score) best = {{period, h}, score};
  }
  return best;
}

ScoredSeason best_multiple(const LocalSpectrum& local, double period, Index first, double longest) {
  ScoredSeason best;
  for (Index m = first; m <= kLargestMultiple && real(m) * period <= longest; ++m) {
    best = std::min(best, scored(local, real(m) * period), is_better);
  }
  return best;
}

// The best two. Long periods are sampled, since neighbours look alike.
std::vector<ScoredSeason> whole_periods(const LocalSpectrum& local, double longest) {
  const Spectrum& spectrum = local.spectrum();
  std::vector<double> periods;
  for (Index whole = 2; real(whole) <= longest;) {
    const double period = periods.emplace_back(real(whole));
    whole += 1 + static_cast<Index>(period / spectrum.position_of(period) / kTestedHarmonics);
  }
  std::vector<ScoredSeason> candidates(periods.size());
  parallel_for(length_of(periods), 500, spectrum.execution(), [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) candidates[i] = scored(local, periods[i]);
  });

  std::vector<ScoredSeason> best(2);
  for (const ScoredSeason& candidate : candidates) {
    best[1] = std::min(best[1], candidate, is_better);
    if (is_better(best[1], best[0])) std::swap(best[0], best[1]);
  }
  return best;
}

// The tallest two that are new, and the tallest of few cycles, where noise is taken to be a walk.
Positions tallest_lines(const LocalSpectrum& local, double longest) {
  const Spectrum& spectrum = local.spectrum();
  const double lowest = spectrum.position_of(longest);
  Positions lines;
  for (const double peak : local.peaks()) {
    if (lines.size() < 2 && peak >= lowest && !local.is_explained(peak)) {
      lines.push_back(peak);
    }
  }
  const auto height = [&](double position) {
    return position * position * spectrum.prominence(position);
  };
  const double last = std::min(kFewCycles, spectrum.nyquist() - 1);
  for (const Peak& peak : highest_peaks(height, lowest, last, 1, spectrum.execution())) {
    lines.push_back(peak.position);
  }
  return lines;
}

}  // namespace

std::vector<Season> shortlist(const LocalSpectrum& local, const PeriodRange& range) {
  const Spectrum& spectrum = local.spectrum();
  std::vector<ScoredSeason> candidates;
  const auto add = [&](ScoredSeason candidate, double least_score) {
    if (candidate.season.harmonics == 0) return;
    const double position = spectrum.position_of(candidate.season.period);
    // With few cycles the lines are so close that they lift the background, and so lower the score.
    if (position < kFewCycles) {
      if (candidate.score < least_score * (position / kFewCycles - kFewCyclesAllowance)) return;
      if (candidate.season.harmonics > 1) {
        candidate.season.harmonics = std::max(candidate.season.harmonics, kCrowdedHarmonics);
      }
    } else if (candidate.score < least_score) {
      return;
    }
    const auto is_duplicate = [&](const ScoredSeason& other) {
      return other.season.harmonics == candidate.season.harmonics &&
             std::abs(spectrum.position_of(other.season.period) - position) *
                     real(other.season.harmonics) <
                 kSameCandidate;
    };
    candidate.score -= least_score;
    if (std::none_of(candidates.begin(), candidates.end(), is_duplicate)) {
      candidates.push_back(candidate);
    }
  };

  for (const double hint : range.hints) {
    const double position = spectrum.position_of(hint);
    if (local.found().contain(position)) continue;
    add(scored(local, hint), kLeastHintScore);
    add(scored(local, hint, 1), kLeastHintScore);
    if (position < kFewCycles) add({{hint, kCrowdedHarmonics}, kLeastHintScore}, kLeastHintScore);
  }
  // A season may turn out to be a harmonic of a weaker one.
  for (const Season& known : local.found().seasons()) {
    add(best_multiple(local, known.period, 2, range.longest), kLeastWholeScore);
  }
  for (const ScoredSeason& candidate : whole_periods(local, range.longest)) {
    add(candidate, kLeastWholeScore);
  }
  for (const double line : tallest_lines(local, range.longest)) {
    add(scored(local, spectrum.period_at(line), 1), kLeastLineScore);
    add(best_multiple(local, spectrum.period_at(line), 1, range.longest), kLeastLineScore);
  }

  std::sort(candidates.begin(), candidates.end(), is_better);
  std::vector<Season> seasons;
  // A jagged season of few cycles has no tall line, since its harmonics are the whole background.
  if (local.found().strongest() == 0) {
    if (const double period = spectrum.cepstral_period(range.longest); period > 0) {
      seasons.push_back({period, kTestedHarmonics});
    }
  }
  for (const ScoredSeason& candidate : candidates) seasons.push_back(candidate.season);
  return seasons;
}

}  // namespace spherecast::detail::seasons
