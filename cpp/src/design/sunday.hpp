// How a row would change if its day were a Sunday, which is roughly what a holiday does.
#pragma once

#include <map>
#include <set>

#include "design/design.hpp"

namespace spherecast::detail {

class SundayContrast {
 public:
  /// For rows of a day or less. The `unusual` days are left out of every mean.
  SundayContrast(const Sources& sources, std::set<Index> unusual);

  /// r x d, orthonormal: where the contrasts mostly lie. None if there are no Sundays.
  [[nodiscard]] const Matrix& directions() const { return directions_; }

  /// The contrast at `row` along each direction.
  const Point& scores(Index row);

 private:
  /// The mean of Sunday less this weekday, at this time of day, over the rows before `end`. Nearby
  /// weeks count most, then the same weeks of other years.
  [[nodiscard]] Point contrast(Index row, Index end) const;

  /// The usual row before `end` that starts at `time`, or -1.
  [[nodiscard]] Index row_at(double time, Index end) const;

  Sources sources_;
  std::set<Index> unusual_;
  Matrix directions_;
  std::map<Index, Point> scores_;
};

}  // namespace spherecast::detail
