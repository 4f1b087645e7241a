#include "seasons/shortlist.hpp"

#include <algorithm>
#include <cmath>

#include "seasons/peaks.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail::seasons {
namespace {

constexpr Index kCrowdedHarmonics = 6;  // The fewest to test, where their scores mislead.

// Rough z-scores below which a period has no chance in the test.
constexpr double kHopefulHint = 1;
constexpr double kHopefulWhole = 2.5;
constexpr double kHopefulLine = 3;

struct Promise {
  Season season;
  double score = -kInfinity;
};

bool is_better(const Promise& a, const Promise& b) { return a.score > b.score; }

// The z-score of the first harmonics, for the number of them that makes it largest.
Promise promise_of(const Scene& scene, double period, Index most = kTestedHarmonics) {
  const double spacing = scene.spectrum().position_of(period);
  Promise best;
  double sum = 0;
  double count = 0;
  for (Index h = 1; h <= std::min(harmonics_of(period), most) && sum > -3; ++h) {
    const double position = real(h) * spacing;
    if (scene.findings().hold(position)) continue;
    const double line = scene.spectrum().score(position);
    if (line > 1 && scene.findings().explain(position)) continue;
    sum += line;
    const double score = sum / std::sqrt(++count);
    if (score > best.score) best = {{period, h}, score};
  }
  return best;
}

Promise best_multiple(const Scene& scene, double period, Index first, double longest) {
  Promise best;
  for (Index m = first; m <= kLargestMultiple && real(m) * period <= longest; ++m) {
    best = std::min(best, promise_of(scene, real(m) * period), is_better);
  }
  return best;
}

// The best two. Long periods are sampled, since neighbours look alike.
std::vector<Promise> whole_periods(const Scene& scene, double longest) {
  const Spectrum& spectrum = scene.spectrum();
  std::vector<double> periods;
  for (Index whole = 2; real(whole) <= longest;) {
    const double period = periods.emplace_back(real(whole));
    whole += 1 + static_cast<Index>(period / spectrum.position_of(period) / kTestedHarmonics);
  }
  std::vector<Promise> promises(periods.size());
  parallel_for(length_of(periods), 500, spectrum.execution(), [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) promises[i] = promise_of(scene, periods[i]);
  });

  std::vector<Promise> best(2);
  for (const Promise& promise : promises) {
    best[1] = std::min(best[1], promise, is_better);
    if (is_better(best[1], best[0])) std::swap(best[0], best[1]);
  }
  return best;
}

// The tallest two that are new, and the tallest of few cycles, where noise is taken to be a walk.
Positions tallest_lines(const Scene& scene, double longest) {
  const Spectrum& spectrum = scene.spectrum();
  const double lowest = spectrum.position_of(longest);
  Positions lines;
  for (const double peak : scene.peaks()) {
    if (lines.size() < 2 && peak >= lowest && !scene.findings().explain(peak)) {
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

std::vector<Season> shortlist(const Scene& scene, const Scope& scope) {
  const Spectrum& spectrum = scene.spectrum();
  std::vector<Promise> promises;
  const auto add = [&](Promise promise, double hopeful) {
    if (promise.season.harmonics == 0) return;
    const double position = spectrum.position_of(promise.season.period);
    // With few cycles the lines are so close that they lift the background, and so lower the score.
    if (position < kFewCycles) {
      if (promise.score < hopeful * (position / kFewCycles - 0.4)) return;
      if (promise.season.harmonics > 1) {
        promise.season.harmonics = std::max(promise.season.harmonics, kCrowdedHarmonics);
      }
    } else if (promise.score < hopeful) {
      return;
    }
    const auto is_twin = [&](const Promise& other) {
      return other.season.harmonics == promise.season.harmonics &&
             std::abs(spectrum.position_of(other.season.period) - position) *
                     real(other.season.harmonics) <
                 0.3;
    };
    promise.score -= hopeful;
    if (std::none_of(promises.begin(), promises.end(), is_twin)) promises.push_back(promise);
  };

  for (const double hint : scope.hints) {
    const double position = spectrum.position_of(hint);
    if (scene.findings().hold(position)) continue;
    add(promise_of(scene, hint), kHopefulHint);
    add(promise_of(scene, hint, 1), kHopefulHint);
    if (position < kFewCycles) add({{hint, kCrowdedHarmonics}, kHopefulHint}, kHopefulHint);
  }
  // A season may turn out to be a harmonic of a weaker one.
  for (const Season& found : scene.findings().seasons()) {
    add(best_multiple(scene, found.period, 2, scope.longest), kHopefulWhole);
  }
  for (const Promise& promise : whole_periods(scene, scope.longest)) add(promise, kHopefulWhole);
  for (const double line : tallest_lines(scene, scope.longest)) {
    add(promise_of(scene, spectrum.period_at(line), 1), kHopefulLine);
    add(best_multiple(scene, spectrum.period_at(line), 1, scope.longest), kHopefulLine);
  }

  std::sort(promises.begin(), promises.end(), is_better);
  std::vector<Season> seasons;
  // A jagged season of few cycles has no tall line, since its harmonics are the whole background.
  if (scene.findings().strongest() == 0) {
    if (const double period = spectrum.ripple(scope.longest); period > 0) {
      seasons.push_back({period, kTestedHarmonics});
    }
  }
  for (const Promise& promise : promises) seasons.push_back(promise.season);
  return seasons;
}

}  // namespace spherecast::detail::seasons
