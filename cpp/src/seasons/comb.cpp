#include "seasons/comb.hpp"

#include <algorithm>
#include <cmath>

#include "seasons/tails.hpp"
#include "support/brent.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail::seasons {
namespace {

// The surprise, about 1 in 10,000, that harmonics need to make a period longer.
constexpr double kClear = 9;
constexpr double kClearWithHint = 3;

}  // namespace

Comb::Comb(const Scene& scene, Season season)
    : season_{season.period, std::clamp<Index>(season.harmonics, 1, harmonics_of(season.period))},
      spacing_(scene.spectrum().position_of(season.period)) {
  teeth_.reserve(harmonics());
  for (Index h = 1; h <= harmonics(); ++h) {
    if (scene.findings().explain(real(h) * spacing_)) continue;
    Line line = scene.line(season.period, h, harmonics() == 1);
    const double surprise = line.surprise();
    teeth_.push_back({h, std::move(line), surprise});
  }
}

// Fisher's sum of the first n teeth, for the best n. Teeth that lie close share their noise rows,
// so an estimate that is too low lifts them all together, and they count as fewer (Brown's method).
double Comb::surprise() const {
  double best = 0;
  double sum = 0;
  double uncertainty = 0;
  double n = 0;
  for (const Tooth& tooth : teeth_) {
    sum += tooth.surprise;
    uncertainty += tooth.line.uncertainty();
    ++n;
    const double sharing = std::max(0.0, std::min(n, Line::kReach / spacing_) - 1);
    const double inflation = 1 + sharing * uncertainty / (n + uncertainty);
    const double joint = joint_surprise(sum / inflation, n / inflation);
    best = std::max(best, joint - std::log(n * (n + 1)));  // The shares 1 / n(n + 1) add up to 1.
  }
  return best;
}

// The evidence in the harmonics that are multiples of neither a nor b.
double Comb::surprise_without(Index a, Index b) const {
  double sum = 0;
  double count = 0;
  for (const Tooth& tooth : teeth_) {
    if (tooth.harmonic % a == 0 || tooth.harmonic % b == 0) continue;
    sum += tooth.surprise;
    ++count;
  }
  return joint_surprise(sum, count);
}

Index Comb::divisor(bool hinted) const {
  // The teeth left over need not be clear where the rest are no clearer.
  const double all = surprise_without(harmonics() + 1, harmonics() + 1);
  const double needed = std::min(hinted ? kClearWithHint : kClear, all / 3);
  Index divisor = 1;
  for (Index a = 2; a <= harmonics(); ++a) {
    if (surprise_without(a, a) < needed &&
        (a % divisor == 0 || surprise_without(a, a) < surprise_without(divisor, divisor))) {
      divisor = a;
    }
  }
  if (divisor > 1 || hinted) return divisor;

  // Two seasons, such as 7 and 12, are both harmonics of their product.
  for (const Tooth& a : teeth_) {
    if (a.harmonic < 3 || a.surprise < kClear) continue;
    for (const Tooth& b : teeth_) {
      if (b.harmonic > a.harmonic && b.surprise >= kClear &&
          surprise_without(a.harmonic, b.harmonic) < needed) {
        return a.surprise > b.surprise ? a.harmonic : b.harmonic;
      }
    }
  }
  return 1;
}

// The few teeth that say most about the period.
std::vector<const Comb::Tooth*> Comb::clearest() const {
  std::vector<const Tooth*> teeth;
  for (const Tooth& tooth : teeth_) {
    if (tooth.line.ratio() > 1) teeth.push_back(&tooth);
  }
  std::sort(teeth.begin(), teeth.end(),
            [](const Tooth* a, const Tooth* b) { return a->surprise > b->surprise; });
  teeth.resize(std::min<std::size_t>(teeth.size(), 3));
  return teeth;
}

double Comb::best_period() const {
  const std::vector<const Tooth*> teeth = clearest();
  if (teeth.empty()) return period();
  // A step of 1 moves the clearest tooth by one position, which is within its own peak.
  const auto stretch = [&](double step) {
    return 1 + step / (real(teeth.front()->harmonic) * spacing_);
  };
  const auto loss = [&](double step) {
    double sum = 0;
    for (const Tooth* tooth : teeth) sum -= tooth->line.likelihood(stretch(step));
    return sum;
  };
  return std::max(2.0, period() / stretch(brent_minimum(loss, -1, 1, 1e-3)));
}

double Comb::misfit(double other) const {
  double sum = 0;
  for (const Tooth* tooth : clearest()) {
    const Line& line = tooth->line;
    sum += (line.likelihood(1) - line.likelihood(period() / other)) / line.roughness();
  }
  return sum;
}

}  // namespace spherecast::detail::seasons
