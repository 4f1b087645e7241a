#include "seasons/shortlist.hpp"

#include <algorithm>
#include <cmath>

namespace spherecast::seasons {
namespace {

constexpr Index kTestedHarmonics = 12;
constexpr Index kHighestLoneHarmonic = 8;  // The tallest line may be up to this harmonic.
constexpr double kFewCycles = 12;          // Below this position a trend bends the background.
constexpr double kTowering = 25;

struct Peak {
  double position = 0;
  double height = 0;
};

// The `count` highest local maxima of height(position) from `low` to `high`, among those wanted.
template <typename Height, typename Wanted>
std::vector<Peak> peaks(const Height& height, double low, double high, std::size_t count,
                        const Wanted& wanted) {
  constexpr double kStep = 0.5;
  std::vector<Peak> top;
  if (low > high) return top;
  double before = height(low - kStep);
  double here = height(low);
  const auto steps = static_cast<Index>((high - low) / kStep);
  for (Index i = 0; i <= steps; ++i) {
    const double position = low + kStep * static_cast<double>(i);
    const double after = height(position + kStep);
    if (here > before && here >= after && (top.size() < count || here > top.back().height) &&
        wanted(position)) {
      const double shift = kStep * (after - before) / (2 * (2 * here - before - after));
      const auto lower = std::find_if(top.begin(), top.end(),
                                      [&](const Peak& peak) { return peak.height < here; });
      top.insert(lower, {std::clamp(position + shift, low, high), here});
      if (top.size() > count) top.pop_back();
    }
    before = here;
    here = after;
  }
  return top;
}

struct Promise {
  Season season;
  double score = 0;
};

// Cube roots make the prominences about normal, so their sum over sqrt(count) is a z-score.
Promise promise_of(const Scene& scene, double period) {
  const double spacing = scene.spectrum.position_of(period);
  const Index most = std::min(Spectrum::harmonics_of(period), kTestedHarmonics);
  Promise best{{period, 1}, 0};
  double sum = 0;
  double count = 0;
  for (Index h = 1; h <= most; ++h) {
    const double position = static_cast<double>(h) * spacing;
    if (scene.findings.explain(position)) continue;
    sum += std::log1p(scene.spectrum.prominence(position)) - std::log(2.0);
    const double score = sum / std::sqrt(++count);
    if (score > best.score) best = {{period, h}, score};
  }
  return best;
}

bool is_better(const Promise& a, const Promise& b) { return a.score > b.score; }

// The best few whole periods. Long ones are sampled, since neighbours look alike.
std::vector<Promise> whole_periods(const Scene& scene, double longest) {
  std::vector<Promise> promises;
  for (Index whole = 2; static_cast<double>(whole) <= longest;) {
    const auto period = static_cast<double>(whole);
    promises.push_back(promise_of(scene, period));
    whole += 1 + static_cast<Index>(period / scene.spectrum.position_of(period) / kTestedHarmonics);
  }
  std::stable_sort(promises.begin(), promises.end(), is_better);
  promises.resize(std::min<std::size_t>(promises.size(), 2));
  return promises;
}

}  // namespace

Positions towering_lines(const Spectrum& spectrum) {
  const auto height = [&](double position) { return spectrum.prominence(position); };
  const auto towers = [&](double position) {
    // The ripples on the flank of a taller line are no lines.
    const double here = height(position);
    for (const double offset : {-4, -3, -2, 2, 3, 4}) {
      if (height(std::min(position + offset, spectrum.nyquist())) > here) return false;
    }
    return here > kTowering;
  };
  Positions lines;
  for (const Peak& peak : peaks(height, kFewCycles, spectrum.nyquist() - 1, 8, towers)) {
    lines.push_back(peak.position);
  }
  return lines;
}

std::vector<Season> shortlist(const Scene& scene, double longest,
                              const std::vector<double>& hints) {
  const Spectrum& spectrum = scene.spectrum;
  std::vector<Season> seasons;
  const auto add = [&](const Promise& promise) {
    const auto is_twin = [&](const Season& season) {
      const double gap =
          spectrum.position_of(season.period) - spectrum.position_of(promise.season.period);
      return std::abs(gap) * static_cast<double>(season.harmonics) < 0.3 &&
             season.harmonics == promise.season.harmonics;
    };
    if (promise.score > 0 && std::none_of(seasons.begin(), seasons.end(), is_twin)) {
      seasons.push_back(promise.season);
    }
  };

  for (const double hint : hints) {
    if (!scene.findings.explain(spectrum.position_of(hint)))
      add({promise_of(scene, hint).season, 1});
  }
  // A season may turn out to be a harmonic of a weaker one.
  for (const Season& found : scene.findings.seasons()) {
    Promise best;
    for (Index m = 2; m <= kHighestLoneHarmonic && static_cast<double>(m) * found.period <= longest;
         ++m) {
      best = std::min(best, promise_of(scene, static_cast<double>(m) * found.period), is_better);
    }
    add(best);
  }
  for (const Promise& promise : whole_periods(scene, longest)) add(promise);

  const double lowest = spectrum.position_of(longest);
  const auto is_new = [&](double position) { return !scene.findings.explain(position); };
  const auto height = [&](double position) { return spectrum.prominence(position); };
  const auto tilted = [&](double position) { return position * position * height(position); };
  std::vector<Peak> lines =
      peaks(height, std::max(lowest, kFewCycles), spectrum.nyquist() - 1, 2, is_new);
  for (const Peak& peak :
       peaks(tilted, lowest, std::min(kFewCycles, spectrum.nyquist() - 1), 1, is_new)) {
    lines.push_back(peak);
  }
  for (const Peak& line : lines) {
    const double period = spectrum.period_at(line.position);
    Promise best = promise_of(scene, period);
    add({{period, 1}, 1});
    for (Index m = 2; m <= kHighestLoneHarmonic && static_cast<double>(m) * period <= longest;
         ++m) {
      best = std::min(best, promise_of(scene, static_cast<double>(m) * period), is_better);
    }
    add(best);
  }
  return seasons;
}

}  // namespace spherecast::seasons
