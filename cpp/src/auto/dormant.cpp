#include "auto/dormant.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "observations/runs.hpp"
#include "sphere/series.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// A convention: a leap is this many times the mean of some steps next to it.
constexpr double kLeap = 5;
constexpr Index kComparedSteps = 12;
constexpr Index kFewestSteps = 3;

/// Moves `row` back over the rows in which `part` is 0, and counts them. Gaps are passed over.
Index zeros_before(const Matrix& series, Index part, Index& row) {
  Index zeros = 0;
  for (; row > 0 && !(series(row - 1, part) > 0); --row) zeros += is_gap(series, row - 1) ? 0 : 1;
  return zeros;
}

/// The mean length of the first steps of `points` from `rows[from]` in `direction`, and their
/// count.
std::pair<double, Index> mean_step(const MatrixRef& points, const std::vector<Index>& rows,
                                   Index from, Index direction) {
  const Index count = std::min(kComparedSteps, direction > 0 ? length_of(rows) - 1 - from : from);
  double sum = 0;
  for (Index i = 0, at = from; i < count; ++i, at += direction) {
    sum += (points.row(rows[at + direction]) - points.row(rows[at])).norm();
  }
  return {sum / real(std::max<Index>(count, 1)), count};
}

/// Whether `part` leaps between 0 and its value at `rows[edge]`. It exists from there on in
/// `direction`. While it has few steps of its own, those of the other parts stand in.
bool leaps(const Matrix& series, const std::vector<Index>& rows, Index part, Index edge,
           Index direction) {
  const auto [own, count] = mean_step(series.middleCols(part, 1), rows, edge, direction);
  const double others =
      count < kFewestSteps ? mean_step(series, rows, edge - direction, -direction).first : 0;
  return series(rows[edge], part) > kLeap * std::max(own, others);
}

}  // namespace

std::vector<Index> entries_and_exits(const Matrix& series, double row_days) {
  const std::vector<Index> rows = present_rows(series);
  const Index count = length_of(rows);
  const Index fewest = long_run(series.rows(), row_days);
  std::set<Index> found;
  for (Index part = 0; part < series.cols(); ++part) {
    Index first = 0;
    while (first < count && series(rows[first], part) == 0) ++first;
    if (first == count) continue;
    Index last = count - 1;
    while (series(rows[last], part) == 0) --last;
    if (first >= fewest && leaps(series, rows, part, first, 1)) found.insert(rows[first]);
    if (count - 1 - last >= fewest && leaps(series, rows, part, last, -1)) {
      found.insert(rows[last + 1]);
    }
  }
  return {found.begin(), found.end()};
}

std::vector<Index> dormant_parts(const Matrix& series, Index origin, double row_days,
                                 double period) {
  std::vector<Index> parts;
  for (Index part = 0; part < series.cols(); ++part) {
    Index row = origin;
    const Index latest = zeros_before(series, part, row);
    Index longest = 0;
    while (row > 0 && latest >= long_run(origin, row_days, longest)) {
      const Index zeros = zeros_before(series, part, --row);
      if (row > 0 || real(zeros) < period) longest = std::max(longest, zeros);
    }
    if (latest >= long_run(origin, row_days, longest)) parts.push_back(part);
  }
  return parts;
}

}  // namespace spherecast::detail
