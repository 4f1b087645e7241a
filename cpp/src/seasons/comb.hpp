// A period's harmonics, weighed together.
#pragma once

#include <vector>

#include "seasons/findings.hpp"
#include "seasons/line.hpp"

namespace spherecast::seasons {

/// What a period is judged against.
struct Scene {
  const Spectrum& spectrum;
  const Findings& findings;

  /// Lines so tall that they would pass for noise around a neighbour.
  Positions rivals;
};

/// The first harmonics of a period, less those that earlier findings explain.
class Comb {
 public:
  Comb(const Scene& scene, double period, Index harmonics);

  [[nodiscard]] double period() const { return period_; }
  [[nodiscard]] Index harmonics() const { return harmonics_; }

  /// -log of the chance that noise looks as periodic, allowing for the choice of harmonics.
  [[nodiscard]] double surprise() const;

  /// The period is this many times too long: the evidence lies in multiples of that harmonic.
  [[nodiscard]] Index divisor(bool hinted) const;

  /// The period nearby that fits best.
  [[nodiscard]] double best_period() const;

  /// How much worse `period` fits than this comb's, as chi-squared with one degree of freedom.
  [[nodiscard]] double misfit(double period) const;

 private:
  struct Tooth {
    Index harmonic;
    Line line;
    double surprise;
  };

  [[nodiscard]] std::vector<const Tooth*> sharpest() const;
  [[nodiscard]] double surprise_without(Index a, Index b) const;
  [[nodiscard]] double likelihood(const Tooth& tooth, double period) const;

  const Scene* scene_;
  double period_;
  Index harmonics_;
  std::vector<Tooth> teeth_;
};

struct Shape {
  Index harmonics = 1;
  double strength = 0;  // The power of the lines beyond that of the noise.
  Positions lines;
};

/// The harmonics of `period` that are worth their noise. At least `least` are looked at.
Shape shape_of(const Scene& scene, double period, Index least, const Execution& execution);

}  // namespace spherecast::seasons
