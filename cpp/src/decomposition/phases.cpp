#include "decomposition/phases.hpp"

#include <atomic>

#include "mean/centre.hpp"
#include "mean/solver.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast::detail {

Matrix phase_means(const MatrixRef& series, Index period, Estimator estimator, Notes& notes,
                   const Execution& execution) {
  std::vector<Index> by_phase;
  by_phase.reserve(series.rows());
  std::vector<Index> starts(period + 1, 0);
  for (Index phase = 0; phase < period; ++phase) {
    for (Index row = phase; row < series.rows(); row += period) {
      if (!is_gap(series, row)) by_phase.push_back(row);
    }
    starts[phase + 1] = length_of(by_phase);
  }

  const auto weigh = [&](Index phase, Weights& weights) {
    weights.set_equal(starts[phase], starts[phase + 1] - starts[phase]);
    return starts[phase + 1] > starts[phase];
  };
  std::atomic<bool> stood_in{false};
  const auto accept = [&](Index, Descent& descent) {
    if (!descent.insist(serial(execution))) stood_in = true;
    return true;
  };
  const double window = real(series.rows()) / real(period);
  Matrix means = solve_means({series, by_phase, execution},
                             {period, estimator, window, weigh, accept}, execution);
  if (stood_in) add_note(notes, kSpreadNote);
  return means;
}

}  // namespace spherecast::detail
