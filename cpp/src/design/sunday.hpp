// How a row would change if its day were a Sunday, which is roughly what a holiday does.
#pragma once

#include <map>
#include <vector>

#include "design/design.hpp"

namespace spherecast::detail {

class SundayContrast {
 public:
  /// For rows of a day or less. The ascending `unusual` days are left out of every mean.
  SundayContrast(const Sources& sources, const std::vector<Index>& unusual);

  /// r x d, orthonormal: where the contrasts mostly lie. None if there are no Sundays.
  [[nodiscard]] const Matrix& directions() const { return directions_; }

  /// The contrast at `row` along each direction.
  const Point& scores(Index row);

 private:
  /// The mean of Sunday less this weekday, at this time of day, over the rows before `end`. Nearby
  /// weeks count most, then the same weeks of other years.
  [[nodiscard]] Point contrast(Index row, Index end) const;

  /// The usual row before `end` that starts so many `days` after `row`, or -1.
  [[nodiscard]] Index row_after(Index row, Index days, Index end) const;

  Sources sources_;
  double rows_a_day_;
  std::vector<char> is_usual_;  ///< For each observed row.
  Matrix directions_;
  std::map<Index, Point> scores_;
};

}  // namespace spherecast::detail
