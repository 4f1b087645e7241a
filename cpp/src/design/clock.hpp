// The local clock of evenly spaced rows, which daily and weekly seasons follow when it changes.
#pragma once

#include <map>
#include <vector>

#include "spherecast/observations.hpp"
#include "spherecast/seasons.hpp"

namespace spherecast::detail {

class Clock {
 public:
  /// A clock that never changes.
  Clock() = default;

  /// It changes where rows shorter than a day jump by a whole number of rows, up to two hours.
  /// `offsets` are those of Observations.
  explicit Clock(const Dates& dates, Vector offsets = {});

  [[nodiscard]] bool changes() const { return !shifts_.empty(); }

  /// As `fourier_terms`, with the seasons of a day or a week in local time, and each row at its
  /// true time.
  [[nodiscard]] Matrix fourier_terms(const std::vector<Season>& seasons, Index first,
                                     Index count) const;

  /// The same at the rows `origin` + each of the ascending `steps`.
  [[nodiscard]] Matrix fourier_terms(const std::vector<Season>& seasons, Index origin,
                                     const std::vector<Index>& steps) const;

  /// `series` with a row for each local time: a skipped hour is a gap, and a repeated one is lost.
  [[nodiscard]] Matrix in_local_time(const Matrix& series) const;

 private:
  [[nodiscard]] Index shift_at(Index row) const;
  void write_terms(const std::vector<Season>& seasons, Index first, Eigen::Ref<Matrix> terms) const;

  double step_ = 0;  ///< In days.
  Vector offsets_;

  /// From each of these rows on, how many rows the clock is ahead.
  std::map<Index, Index> shifts_;
};

}  // namespace spherecast::detail
