// From a table of amounts to observations.
#include <numeric>

#include "spherecast/rows.hpp"
#include "support/numbers.hpp"

namespace spherecast {

Observations observe_amounts(const MatrixRef& amounts, const Composition& units,
                             const Execution& execution) {
  Observations past;
  past.are_shares = true;
  past.totals.resize(amounts.rows());
  Matrix filled;  // A copy, made only if a row is partial or all zeros.
  std::vector<Index> gaps;
  bool whole = true;
  for (Index row = 0; row < amounts.rows(); ++row) {
    const auto cells = amounts.row(row).array();
    past.totals[row] = std::accumulate(cells.begin(), cells.end(), 0.0);
    whole = whole && (cells == cells.floor() || cells.isNaN()).all();
    if (past.totals[row] > 0 || cells.isNaN().all()) continue;
    if (filled.size() == 0) filled = amounts;
    filled.row(row) = cells.isNaN().select(0, cells);
    if (cells.isNaN().any()) past.partial_rows.push_back({row, {}, filled.row(row).sum()});
    if (filled.row(row).isZero(0)) filled.row(row).setConstant(detail::kNaN);
    gaps.push_back(row);
  }
  past.points = units.to_sphere(filled.size() > 0 ? MatrixRef(filled) : amounts, execution);
  for (PartialRow& partial : past.partial_rows) {
    const Point known = is_gap(past.points, partial.row) ? Point(Point::Zero(amounts.cols()))
                                                         : Point(past.points.row(partial.row));
    partial.point = amounts.row(partial.row).array().isNaN().select(detail::kNaN, known);
  }
  for (const Index row : gaps) past.points.row(row).setConstant(detail::kNaN);
  if (whole) {
    Vector sizes = past.totals;
    for (const PartialRow& partial : past.partial_rows) sizes[partial.row] = partial.total;
    const auto usable = sizes.array() > 0 && sizes.array() < detail::kLargestSquarable;
    past.sample_sizes = usable.select(sizes, detail::kNaN);
  }
  return past;
}

}  // namespace spherecast
