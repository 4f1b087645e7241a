#include "observations/partial_rows.hpp"

#include <algorithm>
#include <utility>

#include "observations/checks.hpp"
#include "observations/runs.hpp"
#include "sphere/series.hpp"
#include "spherecast/rows.hpp"
#include "support/numbers.hpp"

namespace spherecast {
namespace {

using detail::length_of;
using detail::real;

/// The runs of consecutive `rows` in which `part` is blank, as positions among them.
std::vector<Absence> blank_runs(const std::vector<const PartialRow*>& rows, Index part) {
  std::vector<Absence> runs;
  for (Index i = 0; i < length_of(rows); ++i) {
    if (rows[i] == nullptr || !std::isnan(rows[i]->point[part])) continue;
    if (runs.empty() || runs.back().end < i) runs.push_back({part, i, i});
    ++runs.back().end;
  }
  return runs;
}

void move_complete_rows(Observations& past) {
  for (PartialRow& partial : std::exchange(past.partial_rows, {})) {
    if (partial.point.hasNaN()) {
      past.partial_rows.push_back(std::move(partial));
      continue;
    }
    if (partial.total > 0) past.points.row(partial.row) = partial.point;
    if (past.totals.size() > 0) past.totals[partial.row] = partial.total;
  }
}

}  // namespace

bool detail::tells_ratios(const PartialRow& partial) {
  return partial.total > 0 && partial.point.array().isFinite().count() >= 2;
}

Point detail::completed(const PartialRow& partial, const PointRef& guess) {
  const Point unit = guess.cwiseMax(0).normalized();
  const auto blank = partial.point.array().isNaN();
  const double known = blank.select(0, unit).norm();
  return blank.select(unit, known * partial.point).normalized();
}

std::vector<Absence> settle_absences(Observations& past) {
  detail::require_observations(past);
  if (past.partial_rows.empty()) return {};
  // The rows that have any value: their places, and null for a complete one.
  std::vector<Index> places;
  std::vector<const PartialRow*> rows;
  auto next = past.partial_rows.begin();
  for (Index row = 0; row < past.points.rows(); ++row) {
    const bool is_partial = next != past.partial_rows.end() && next->row == row;
    if (!is_partial && is_gap(past.points, row)) continue;
    places.push_back(row);
    rows.push_back(is_partial ? &*next++ : nullptr);
  }

  const Index count = length_of(rows);
  const double days = past.dates.starts.size() > 0 ? past.dates.ends[0] - past.dates.starts[0] : 0;
  const auto is_outer = [&](const Absence& run) { return run.begin == 0 || run.end == count; };
  std::vector<Absence> absences;
  for (Index part = 0; part < past.points.cols(); ++part) {
    const std::vector<Absence> runs = blank_runs(rows, part);
    Index longest_inner = 0;
    for (const Absence& run : runs) {
      if (!is_outer(run)) longest_inner = std::max(longest_inner, run.end - run.begin);
    }
    for (const Absence& run : runs) {
      if (is_outer(run) && run.end - run.begin >= detail::long_run(count, days, longest_inner)) {
        absences.push_back({part, places[run.begin], places[run.end - 1] + 1});
      }
    }
  }
  for (const Absence& absence : absences) {
    for (PartialRow& partial : past.partial_rows) {
      if (partial.row >= absence.begin && partial.row < absence.end) {
        partial.point[absence.part] = 0;
      }
    }
  }
  move_complete_rows(past);
  return absences;
}

Matrix complete_rows(const Observations& past) {
  detail::require_observations(past);
  Matrix points = past.points;
  if (past.partial_rows.empty()) return points;
  const std::vector<Index> whole = detail::present_rows(past.points);
  for (const PartialRow& partial : past.partial_rows) {
    if (whole.empty() || !detail::tells_ratios(partial)) continue;
    const auto later = std::lower_bound(whole.begin(), whole.end(), partial.row);
    const Index before = later == whole.begin() ? *later : later[-1];
    const Index after = later == whole.end() ? before : *later;
    const double way = after == before ? 0 : real(partial.row - before) / real(after - before);
    points.row(partial.row) = detail::completed(
        partial, (1 - way) * past.points.row(before) + way * past.points.row(after));
  }
  return points;
}

}  // namespace spherecast
