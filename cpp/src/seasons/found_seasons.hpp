// The seasons found so far, and the frequencies that they account for.
#pragma once

#include <vector>

#include "seasons/line.hpp"
#include "spherecast/seasons.hpp"

namespace spherecast::detail::seasons {

/// Whether `period` is a season of its own inside one that is `multiple` times as long, as a day is
/// inside a week. Half a year or a quarter inside a year is not.
inline bool stands_alone(double period, double multiple) {
  // Conventions from the calendar: the months in a year, and the days in a working week.
  constexpr double kMostSubdivisions = 12;
  constexpr double kShortestCycle = 5;
  return multiple > kMostSubdivisions || (multiple >= kShortestCycle && period >= kShortestCycle);
}

class FoundSeasons {
 public:
  /// For a series of `rows` rows.
  explicit FoundSeasons(Index rows) : span_(2 * real(rows)) {}

  /// Records a season and its `lines`. It replaces any season that is only a harmonic of it.
  void add(Season season, double strength, const Positions& lines);

  /// Whether a line at `position` has been taken out.
  [[nodiscard]] bool contain(double position) const;

  /// Whether the line at `position` of `remainder` is a harmonic, a side-band, an alias or a beat
  /// of the seasons.
  [[nodiscard]] bool explain(double position, const Spectrum& remainder) const;

  /// Every line that has been taken out of the series.
  [[nodiscard]] const Positions& lines() const { return lines_; }

  /// The power of the strongest season; 0 if there is none.
  [[nodiscard]] double strongest() const {
    return entries_.empty() ? 0 : entries_.front().strength;
  }

  /// Strongest first.
  [[nodiscard]] std::vector<Season> seasons() const;

 private:
  struct Entry {
    Season season;
    double strength = 0;
  };

  [[nodiscard]] bool is_side_band(double position, const Entry& entry,
                                  const Spectrum& remainder) const;
  [[nodiscard]] bool is_envelope(double position, const Season& fast, double slow) const;
  [[nodiscard]] bool is_alias(double position, const Season& season) const;
  [[nodiscard]] bool is_beat(double position, const Season& fast, double slow) const;

  double span_;  // A period's position is span_ / period.
  std::vector<Entry> entries_;
  Positions lines_;
};

}  // namespace spherecast::detail::seasons
