// What a period is judged against.
#pragma once

#include "seasons/findings.hpp"
#include "seasons/line.hpp"
#include "seasons/spectrum.hpp"

namespace spherecast::detail::seasons {

/// A spectrum, the seasons already taken out of it, and its tallest lines.
class Scene {
 public:
  /// Both arguments must outlive this object.
  Scene(const Spectrum& spectrum, const Findings& findings);

  [[nodiscard]] const Spectrum& spectrum() const { return *spectrum_; }
  [[nodiscard]] const Findings& findings() const { return *findings_; }

  /// The positions of the most prominent lines, tallest first.
  [[nodiscard]] const Positions& peaks() const { return peaks_; }

  /// One harmonic of `period`. Known lines are kept out of its noise, and so are the period's other
  /// harmonics unless it is taken to be `alone`.
  [[nodiscard]] Line line(double period, Index harmonic, bool alone) const;

 private:
  const Spectrum* spectrum_;
  const Findings* findings_;
  Positions peaks_;
  Positions known_;
};

}  // namespace spherecast::detail::seasons
