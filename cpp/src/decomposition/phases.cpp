#include "decomposition/phases.hpp"

#include <atomic>

#include "mean/centre.hpp"
#include "mean/cloud.hpp"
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
  const Cloud cloud(series, by_phase, execution);

  Matrix means = Matrix::Constant(period, series.cols(), kNaN);
  std::atomic<bool> stood_in{false};
  const double cost = 300 + real(series.size()) / real(period);
  parallel_for(period, cost, execution, [&](Index begin, Index end) {
    MeanSolver solver(series.cols(), serial(execution));
    Vector weights;
    for (Index phase = begin; phase < end; ++phase) {
      const Index count = starts[phase + 1] - starts[phase];
      if (count == 0) continue;
      weights.setConstant(count, 1 / real(count));
      if (!solver.insist(cloud.slice(starts[phase], count), weights, estimator)) stood_in = true;
      means.row(phase) = solver.mean().point;
    }
  });
  if (stood_in) add_note(notes, kSpreadNote);
  return means;
}

}  // namespace spherecast::detail
