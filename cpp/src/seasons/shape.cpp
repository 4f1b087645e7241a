#include "seasons/shape.hpp"

#include <algorithm>

#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail::seasons {
namespace {

constexpr Index kMostHarmonics = 200;  // A convention that bounds the cost.

// Empirical: set with the series of docs/seasons.md in view, by no recorded search.
constexpr Index kLongestIdleRun = 8;  // Idle harmonics in a row that end a shape.

// An inner season is this many times as strong as its neighbours, and no more times as weak as the
// strongest harmonic.
constexpr double kDominance = 3;

// A harmonic lowers the squared error of a forecast if its signal exceeds its noise.
constexpr double kBreakEven = 2;

}  // namespace

// The shape ends where the gain from all harmonics so far is greatest.
Shape shape_of(const LocalSpectrum& local, const Season& season) {
  const Index most = std::min(harmonics_of(season.period), kMostHarmonics);
  const double spacing = local.spectrum().position_of(season.period);
  Shape shape{{season.period, 1}, {}, {}};
  Index& harmonics = shape.season.harmonics;
  double gain = 0;  // From the harmonics beyond those accepted.
  for (Index h = 1; h <= most && h <= std::max(season.harmonics, harmonics + kLongestIdleRun);
       ++h) {
    poll(local.spectrum().execution());
    const double position = real(h) * spacing;
    shape.excess.push_back(0);
    if (local.found().contain(position)) continue;

    const Line line = local.line(season.period, h, false);
    shape.excess.back() = line.excess();
    // Dividing by a noise level that is itself uncertain inflates the ratio.
    const double ratio = line.ratio() / (1 + line.uncertainty());
    if (h == 1 || ratio > kBreakEven) shape.lines.push_back(position);
    gain += ratio - kBreakEven;
    if (h == 1 || gain > 0) {
      harmonics = h;
      gain = 0;
    }
  }
  while (!shape.lines.empty() && shape.lines.back() > real(harmonics) * spacing) {
    shape.lines.pop_back();
  }
  return shape;
}

Index inner_season(const Shape& shape) {
  const std::vector<double>& excess = shape.excess;
  const double tallest = *std::max_element(excess.begin(), excess.end());
  for (Index h = 2; h <= shape.season.harmonics && h < length_of(excess); ++h) {
    if (stands_alone(shape.season.period / real(h), real(h)) &&
        kDominance * excess[h - 1] > tallest &&
        excess[h - 1] > kDominance * std::max(excess[h - 2], excess[h])) {
      return h;
    }
  }
  return 0;
}

}  // namespace spherecast::detail::seasons
