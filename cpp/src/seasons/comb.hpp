// A period's harmonics, weighed together.
#pragma once

#include <vector>

#include "seasons/line.hpp"
#include "seasons/scene.hpp"

namespace spherecast::detail::seasons {

/// The first harmonics of a period, less those that earlier findings explain.
class Comb {
 public:
  Comb(const Scene& scene, Season season);

  [[nodiscard]] double period() const { return season_.period; }
  [[nodiscard]] Index harmonics() const { return season_.harmonics; }

  /// -log of the chance that noise looks as periodic, allowing for the choice of harmonics.
  [[nodiscard]] double surprise() const;

  /// The period is this many times too long: the evidence lies in multiples of that harmonic.
  [[nodiscard]] Index divisor(bool hinted) const;

  /// The period nearby that fits best.
  [[nodiscard]] double best_period() const;

  /// How much worse `other` fits than this period, as chi-squared with one degree of freedom.
  [[nodiscard]] double misfit(double other) const;

 private:
  struct Tooth {
    Index harmonic;
    Line line;
    double surprise;
  };

  [[nodiscard]] std::vector<const Tooth*> clearest() const;
  [[nodiscard]] double surprise_without(Index a, Index b) const;

  Season season_;
  double spacing_;
  std::vector<Tooth> teeth_;
};

}  // namespace spherecast::detail::seasons
