// The spectrum around each line, which a period is tested against.
#pragma once

#include "seasons/found_seasons.hpp"
#include "seasons/line.hpp"
#include "seasons/spectrum.hpp"

namespace spherecast::detail::seasons {

/// A spectrum, the seasons already taken out of it, and its tallest lines.
class LocalSpectrum {
 public:
  /// Both arguments must outlive this object.
  LocalSpectrum(const Spectrum& spectrum, const FoundSeasons& found);

  [[nodiscard]] const Spectrum& spectrum() const { return *spectrum_; }
  [[nodiscard]] const FoundSeasons& found() const { return *found_; }

  /// The positions of the most prominent lines, tallest first.
  [[nodiscard]] const Positions& peaks() const { return peaks_; }

  /// Whether the seasons found so far account for the line at `position`.
  [[nodiscard]] bool is_explained(double position) const {
    return found_->explain(position, *spectrum_);
  }

  /// One harmonic of `period`. Known lines are kept out of its noise, and so are the period's other
  /// harmonics unless it is taken to be `alone`.
  [[nodiscard]] Line line(double period, Index harmonic, bool alone) const;

 private:
  const Spectrum* spectrum_;
  const FoundSeasons* found_;
  Positions peaks_;
  Positions known_;
};

}  // namespace spherecast::detail::seasons
