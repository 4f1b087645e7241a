#include "structural_breaks/levelling.hpp"

#include <cmath>

#include "sphere/geometry.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast::detail {

Matrix without_breaks(Matrix series, const std::vector<Break>& breaks, const Execution& execution) {
  for (const Break& each : breaks) {
    for_each_row(each.row, series.cols(), execution, [&](Index row) {
      rotate_into(each.before, each.after, series.row(row), series.row(row));
    });
  }
  return series;
}

Matrix with_breaks(Matrix series, const std::vector<Break>& breaks, const Execution& execution) {
  for (auto each = breaks.rbegin(); each != breaks.rend(); ++each) {
    for_each_row(each->row, series.cols(), execution, [&](Index row) {
      rotate_into(each->after, each->before, series.row(row), series.row(row));
    });
  }
  return series;
}

void require_breaks(const std::vector<Break>& breaks, const Matrix& series) {
  const auto is_point = [&](const Point& level) {
    return level.size() == series.cols() && std::abs(level.norm() - 1) < 1e-9;
  };
  Index earliest = 1;
  for (const Break& each : breaks) {
    require(each.row >= earliest && each.row < series.rows(), "a break is at row ", each.row,
            "; give rows that ascend, from 1 to ", series.rows() - 1);
    require(is_point(each.before) && is_point(each.after), "the levels of the break at row ",
            each.row, " must be unit vectors with ", series.cols(), " coordinates");
    earliest = each.row + 1;
  }
}

}  // namespace spherecast::detail
