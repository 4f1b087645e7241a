#include "sphere/series.hpp"

#include <algorithm>
#include <atomic>

#include "sphere/checks.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {

Matrix unit_series(const MatrixRef& series, const Execution& execution, Index fewest, bool sparse) {
  require_sphere(series, "the series");
  Matrix units(series.rows(), series.cols());
  std::atomic<Index> counted{0};
  for_each_row(units.rows(), units.cols(), execution, [&](Index row) {
    if (series.row(row).hasNaN()) {
      units.row(row).setConstant(kNaN);
      ++counted;
    } else {
      units.row(row) = series.row(row);
      normalise(units.row(row), row);
    }
  });
  const Index gaps = counted;
  require(sparse || 2 * gaps <= units.rows(), "too many gaps: ", gaps, " of ", units.rows(),
          " rows are missing, and at most half may be; use a fuller stretch, drop the columns with "
          "blanks, or aggregate to a coarser time step");
  require(units.rows() - gaps >= fewest, "too few rows: the series is too short, with ",
          units.rows() - gaps, " where at least ", fewest, " are needed; give a longer series");
  return units;
}

std::vector<Index> present_rows(const MatrixRef& series, const Execution& execution) {
  constexpr Index kAbsent = -1;
  std::vector<Index> rows(series.rows());
  parallel_for(series.rows(), kFetchCost, execution, [&](Index begin, Index end) {
    for (Index row = begin; row < end; ++row) rows[row] = is_gap(series, row) ? kAbsent : row;
  });
  rows.erase(std::remove(rows.begin(), rows.end(), kAbsent), rows.end());
  return rows;
}

}  // namespace spherecast::detail
