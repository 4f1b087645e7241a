#include "decomposition/phases.hpp"

#include <atomic>
#include <numeric>

#include "mean/centre.hpp"
#include "mean/solver.hpp"
#include "sphere/series.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast::detail {

Matrix phase_means(const MatrixRef& series, Index period, Estimator estimator, Notes& notes,
                   const Execution& execution) {
  // A counting sort, which reads the series once and in order.
  const std::vector<Index> rows = present_rows(series, execution);
  const auto for_each_present = [&](const auto& visit) {
    Index cycle = 0;
    for (const Index row : rows) {
      while (row >= cycle + period) cycle += period;
      visit(row, row - cycle);
    }
  };
  std::vector<Index> starts(period + 1, 0);
  for_each_present([&](Index, Index phase) { ++starts[phase + 1]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Index> by_phase(rows.size());
  std::vector<Index> next = starts;
  for_each_present([&](Index row, Index phase) { by_phase[next[phase]++] = row; });

  const auto weigh = [&](Index phase, Weights& weights) {
    weights.set_equal(starts[phase], starts[phase + 1] - starts[phase]);
    return starts[phase + 1] > starts[phase];
  };
  std::atomic<bool> fell_back{false};
  const auto accept = [&](Index, Descent& descent) {
    if (!descent.make_unique_or_fall_back(serial(execution))) fell_back = true;
    return true;
  };
  const double window = real(series.rows()) / real(period);
  Matrix means = solve_means({series, by_phase, execution},
                             {period, estimator, window, weigh, accept}, execution);
  if (fell_back) add_note(notes, kSpreadNote);
  return means;
}

}  // namespace spherecast::detail
