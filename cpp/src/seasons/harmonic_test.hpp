// A joint test of a period's harmonics against noise.
#pragma once

#include <vector>

#include "seasons/line.hpp"
#include "seasons/local_spectrum.hpp"

namespace spherecast::detail::seasons {

/// The first harmonics of a period, less those that the seasons found so far explain.
class HarmonicTest {
 public:
  HarmonicTest(const LocalSpectrum& local, Season season);

  [[nodiscard]] double period() const { return season_.period; }
  [[nodiscard]] Index harmonics() const { return season_.harmonics; }

  /// -log of the chance that noise looks as periodic, allowing for the choice of harmonics.
  [[nodiscard]] double neg_log_p() const;

  /// The power of the tallest harmonic over that of its noise.
  [[nodiscard]] double tallest_ratio() const;

  /// The period is this many times too long: the evidence lies in multiples of that harmonic.
  [[nodiscard]] Index divisor(bool hinted) const;

  /// The period nearby that fits best.
  [[nodiscard]] double best_period() const;

  /// How much worse `other` fits than this period: chi-squared with one degree of freedom.
  [[nodiscard]] double likelihood_ratio(double other) const;

 private:
  struct Harmonic {
    Index number;
    Line line;
    double neg_log_p;
  };

  [[nodiscard]] std::vector<const Harmonic*> clearest() const;
  [[nodiscard]] double neg_log_p_without(Index a, Index b) const;

  Season season_;
  double spacing_;
  std::vector<Harmonic> tested_;
};

}  // namespace spherecast::detail::seasons
