// Whether a spectrum holds a further season, and what its period is.
#pragma once

#include <optional>

#include "seasons/harmonic_test.hpp"
#include "seasons/shape.hpp"
#include "seasons/shortlist.hpp"

namespace spherecast::detail::seasons {

class PeriodSelection {
 public:
  /// Both arguments must outlive this object.
  PeriodSelection(const LocalSpectrum& local, const PeriodRange& range)
      : local_(&local), range_(&range) {}

  /// The most convincing season, if any is beyond chance.
  [[nodiscard]] std::optional<Season> best_season() const;

  /// The shape of `season`, or of a season within it that must be taken out first.
  [[nodiscard]] Shape innermost_shape(const Season& season) const;

 private:
  [[nodiscard]] bool is_hint(double period) const;
  [[nodiscard]] bool is_simple(double period) const;
  [[nodiscard]] bool may_be_echo(const HarmonicTest& test) const;
  [[nodiscard]] double margin(const HarmonicTest& test) const;
  [[nodiscard]] double simplest_period(const HarmonicTest& rough) const;

  [[nodiscard]] Season with_common_fundamental(const Season& season) const;

  const LocalSpectrum* local_;
  const PeriodRange* range_;
};

}  // namespace spherecast::detail::seasons
