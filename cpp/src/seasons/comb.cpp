#include "seasons/comb.hpp"

#include <algorithm>
#include <cmath>

#include "seasons/tails.hpp"

namespace spherecast::seasons {
namespace {

constexpr double kClear = 9;     // The surprise of a line that is beyond doubt, about 1 in 10,000.
constexpr double kCredible = 5;  // The surprise that keeps a longer period, about 1 in 150.
constexpr Index kMostHarmonics = 200;
constexpr Index kLongestLull = 8;  // Idle harmonics in a row that end a shape.

// The first `harmonics` of `period`, then the scene's other lines.
Positions lines_of(const Scene& scene, double period, Index harmonics) {
  const double spacing = scene.spectrum.position_of(period);
  Positions lines;
  for (Index h = 1; h <= harmonics; ++h) lines.push_back(static_cast<double>(h) * spacing);
  const auto add = [&](double line) {
    const double harmonic =
        std::clamp(std::round(line / spacing), 1.0, static_cast<double>(harmonics));
    if (std::abs(line - harmonic * spacing) > 1.5) lines.push_back(line);
  };
  for (const double line : scene.findings.lines()) add(line);
  for (const double line : scene.rivals) add(line);
  return lines;
}

// The argument of the largest value of `function` within `reach` of `centre`.
template <typename Function>
double maximise(const Function& function, double centre, double reach) {
  double step = reach / 2;
  double best = centre;
  double top = function(centre);
  for (const double steps : {-2, -1, 1, 2}) {
    const double value = function(centre + steps * step);
    if (value <= top) continue;
    top = value;
    best = centre + steps * step;
  }
  for (int round = 0; round < 2; ++round) {
    step /= 2 + 14 * round;
    const double below = function(best - step);
    const double above = function(best + step);
    const double bend = 2 * top - below - above;
    if (bend <= 0) break;
    best += std::clamp(step * (above - below) / (2 * bend), -reach / 2, reach / 2);
    if (round == 0) top = function(best);
  }
  return best;
}

}  // namespace

Comb::Comb(const Scene& scene, double period, Index harmonics)
    : scene_(&scene),
      period_(period),
      harmonics_(std::clamp<Index>(harmonics, 1, Spectrum::harmonics_of(period))) {
  const Positions lines = lines_of(scene, period, harmonics_);
  for (Index h = 1; h <= harmonics_; ++h) {
    const double position = lines[static_cast<std::size_t>(h - 1)];
    if (scene.findings.explain(position)) continue;
    Line line(scene.spectrum, position, lines);
    const double surprise = line.surprise();
    teeth_.push_back({h, std::move(line), surprise});
  }
}

double Comb::surprise() const {
  double best = 0;
  double sum = 0;
  Index count = 0;
  for (const Tooth& tooth : teeth_) {
    sum += tooth.surprise;
    ++count;
    // The shares 1 / (n (n + 1)) add up to 1.
    best = std::max(best, joint_surprise(sum, count) - std::log(count * (count + 1)));
  }
  return best;
}

// The evidence in the harmonics that are multiples of neither a nor b.
double Comb::surprise_without(Index a, Index b) const {
  double sum = 0;
  Index count = 0;
  for (const Tooth& tooth : teeth_) {
    if (tooth.harmonic % a == 0 || tooth.harmonic % b == 0) continue;
    sum += tooth.surprise;
    ++count;
  }
  return joint_surprise(sum, count);
}

Index Comb::divisor(bool hinted) const {
  // The teeth that are left must be credible, unless the others are no better.
  const double needed = hinted ? kCredible / 2 : kCredible;
  const double all = surprise_without(harmonics_ + 1, harmonics_ + 1);
  for (Index a = harmonics_; a >= 2; --a) {
    if (surprise_without(a, a) < std::min(needed, all / 4)) return a;
  }
  if (hinted) return 1;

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
std::vector<const Comb::Tooth*> Comb::sharpest() const {
  std::vector<const Tooth*> teeth;
  for (const Tooth& tooth : teeth_) {
    if (tooth.line.ratio() > 1) teeth.push_back(&tooth);
  }
  std::stable_sort(teeth.begin(), teeth.end(),
                   [](const Tooth* a, const Tooth* b) { return a->surprise > b->surprise; });
  teeth.resize(std::min<std::size_t>(teeth.size(), 3));
  return teeth;
}

double Comb::likelihood(const Tooth& tooth, double period) const {
  const double position =
      static_cast<double>(tooth.harmonic) * scene_->spectrum.position_of(period);
  // Beyond the shortest period that rows can show, a line folds back.
  const double nyquist = scene_->spectrum.nyquist();
  return tooth.line.likelihood(nyquist - std::abs(nyquist - position),
                               lines_of(*scene_, period, harmonics_));
}

double Comb::best_period() const {
  const std::vector<const Tooth*> teeth = sharpest();
  if (teeth.empty()) return period_;
  const Spectrum& spectrum = scene_->spectrum;
  const auto total = [&](double position) {
    double sum = 0;
    for (const Tooth* tooth : teeth) sum += likelihood(*tooth, spectrum.period_at(position));
    return sum;
  };
  const double reach = 1 / static_cast<double>(teeth.front()->harmonic);
  return std::max(2.0, spectrum.period_at(maximise(total, spectrum.position_of(period_), reach)));
}

double Comb::misfit(double period) const {
  double sum = 0;
  for (const Tooth* tooth : sharpest()) {
    sum += (likelihood(*tooth, period_) - likelihood(*tooth, period)) / tooth->line.roughness();
  }
  return sum;
}

// A harmonic lowers the squared error of a forecast if its signal exceeds its noise: if its ratio
// is above 2. The shape ends where the gain so far is greatest.
Shape shape_of(const Scene& scene, double period, Index least, const Execution& execution) {
  const Index most = std::min(Spectrum::harmonics_of(period), kMostHarmonics);
  const Positions& removed = scene.findings.lines();
  Shape shape;
  double gain = 0;
  double best_gain = 0;
  Index last_useful = 0;
  for (Index h = 1; h <= most && h <= std::max(least, last_useful + kLongestLull); ++h) {
    if (execution.poll) execution.poll();
    const double position = static_cast<double>(h) * scene.spectrum.position_of(period);
    const auto is_here = [&](double line) { return std::abs(line - position) < 1; };
    if (std::any_of(removed.begin(), removed.end(), is_here)) continue;

    const Line line(scene.spectrum, position,
                    lines_of(scene, period, std::min(most, h + kLongestLull)));
    gain += line.ratio() - 2;
    if (h == 1 || line.ratio() > 2) shape.lines.push_back(position);
    shape.strength += line.excess();
    if (h == 1 || gain > best_gain) {
      best_gain = gain;
      shape.harmonics = last_useful = h;
    }
  }
  const double end =
      (static_cast<double>(shape.harmonics) + 0.5) * scene.spectrum.position_of(period);
  shape.lines.erase(std::upper_bound(shape.lines.begin(), shape.lines.end(), end),
                    shape.lines.end());
  return shape;
}

}  // namespace spherecast::seasons
