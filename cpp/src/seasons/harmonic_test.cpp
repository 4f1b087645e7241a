#include "seasons/harmonic_test.hpp"

#include <algorithm>
#include <cmath>

#include "seasons/tail_probabilities.hpp"
#include "support/brent.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail::seasons {
namespace {

// Empirical: set with the series of docs/seasons.md in view, by no recorded search.

// The -log p that harmonics need to make a period longer: p is about 1 in 10,000, or 1 in 20.
constexpr double kClear = 9;
constexpr double kClearWithHint = 3;

// Harmonics also count as clear at 1 / kClearRatio of the -log p of all of them together.
constexpr double kClearRatio = 3;

// Two harmonics can be two seasons from this one on. So can the second, beside a distant one.
constexpr Index kLeastSeparateHarmonic = 3;
constexpr Index kDistantHarmonic = 7;

// The period is estimated from this many harmonics, to this many positions.
constexpr std::size_t kEstimatingHarmonics = 3;
constexpr double kPositionTolerance = 1e-3;

}  // namespace

HarmonicTest::HarmonicTest(const LocalSpectrum& local, Season season)
    : season_{season.period, std::clamp<Index>(season.harmonics, 1, harmonics_of(season.period))},
      spacing_(local.spectrum().position_of(season.period)) {
  tested_.reserve(harmonics());
  for (Index h = 1; h <= harmonics(); ++h) {
    if (local.is_explained(real(h) * spacing_)) continue;
    Line line = local.line(season.period, h, harmonics() == 1);
    const double neg_log_p = line.neg_log_p();
    tested_.push_back({h, std::move(line), neg_log_p});
  }
}

// Fisher's sum of the first n harmonics, for the best n. Those that lie close share their noise
// rows, so an estimate that is too low lifts them all together, and they count as fewer (Brown's
// method).
double HarmonicTest::neg_log_p() const {
  double best = 0;
  double sum = 0;
  double uncertainty = 0;
  double n = 0;
  for (const Harmonic& harmonic : tested_) {
    sum += harmonic.neg_log_p;
    uncertainty += harmonic.line.uncertainty();
    ++n;
    const double sharing = std::max(0.0, std::min(n, Line::kReach / spacing_) - 1);
    const double inflation = 1 + sharing * uncertainty / (n + uncertainty);
    const double joint = fisher_neg_log_p(sum / inflation, n / inflation);
    best = std::max(best, joint - std::log(n * (n + 1)));  // The shares 1 / n(n + 1) add up to 1.
  }
  return best;
}

double HarmonicTest::tallest_ratio() const {
  double tallest = 0;
  for (const Harmonic& harmonic : tested_) tallest = std::max(tallest, harmonic.line.ratio());
  return tallest;
}

// The evidence in the harmonics that are multiples of neither a nor b.
double HarmonicTest::neg_log_p_without(Index a, Index b) const {
  double sum = 0;
  double count = 0;
  for (const Harmonic& harmonic : tested_) {
    if (harmonic.number % a == 0 || harmonic.number % b == 0) continue;
    sum += harmonic.neg_log_p;
    ++count;
  }
  return fisher_neg_log_p(sum, count);
}

Index HarmonicTest::divisor(bool hinted) const {
  // The harmonics left over need not be clear where the rest are no clearer.
  const double all = neg_log_p_without(harmonics() + 1, harmonics() + 1);
  const double needed = std::min(hinted ? kClearWithHint : kClear, all / kClearRatio);
  Index divisor = 1;
  for (Index a = 2; a <= harmonics(); ++a) {
    if (neg_log_p_without(a, a) < needed &&
        (a % divisor == 0 || neg_log_p_without(a, a) < neg_log_p_without(divisor, divisor))) {
      divisor = a;
    }
  }
  if (divisor > 1 || hinted) return divisor;

  // Two seasons, such as 7 and 12, are both harmonics of their product.
  for (const Harmonic& a : tested_) {
    if (a.number == 1 || a.neg_log_p < kClear) continue;
    const Index least = a.number < kLeastSeparateHarmonic ? kDistantHarmonic : a.number + 1;
    for (const Harmonic& b : tested_) {
      if (b.number >= least && b.neg_log_p >= kClear &&
          neg_log_p_without(a.number, b.number) < needed) {
        return a.neg_log_p > b.neg_log_p ? a.number : b.number;
      }
    }
  }
  return 1;
}

// The few harmonics that say most about the period.
std::vector<const HarmonicTest::Harmonic*> HarmonicTest::clearest() const {
  std::vector<const Harmonic*> clear;
  for (const Harmonic& harmonic : tested_) {
    if (harmonic.line.ratio() > 1) clear.push_back(&harmonic);
  }
  std::sort(clear.begin(), clear.end(),
            [](const Harmonic* a, const Harmonic* b) { return a->neg_log_p > b->neg_log_p; });
  clear.resize(std::min<std::size_t>(clear.size(), kEstimatingHarmonics));
  return clear;
}

double HarmonicTest::best_period() const {
  const std::vector<const Harmonic*> clear = clearest();
  if (clear.empty()) return period();
  // A step of 1 moves the clearest harmonic by one position, which is within its own peak.
  const auto stretch = [&](double step) {
    return 1 + step / (real(clear.front()->number) * spacing_);
  };
  const auto loss = [&](double step) {
    double sum = 0;
    for (const Harmonic* harmonic : clear) sum -= harmonic->line.likelihood(stretch(step));
    return sum;
  };
  return std::max(2.0, period() / stretch(brent_minimum(loss, -1, 1, kPositionTolerance)));
}

double HarmonicTest::likelihood_ratio(double other) const {
  double sum = 0;
  for (const Harmonic* harmonic : clearest()) {
    const Line& line = harmonic->line;
    sum += (line.likelihood(1) - line.likelihood(period() / other)) / line.dispersion();
  }
  return sum;
}

}  // namespace spherecast::detail::seasons
