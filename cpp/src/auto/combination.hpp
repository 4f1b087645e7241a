// Combining the members' forecasts into one.
#pragma once

#include <vector>

#include "auto/ensemble.hpp"
#include "auto/plan.hpp"

namespace spherecast::detail {

/// The part of a lead's weights at `step`: 1 there, and linear in log(step) to 0 at its neighbours.
double interpolation_weight(const std::vector<Index>& leads, Index lead, Index step);

/// 1 to `horizon`.
std::vector<Index> steps_to(Index horizon);

/// The members' weighted mean at some steps. It holds what does not change from origin to origin.
class Combination {
 public:
  /// For `ensemble`, or any other of its plan. `weights` are laid out as the plan's, and `steps`
  /// ascend. `settings` must outlive it.
  Combination(const Settings& settings, const Ensemble& ensemble,
              const std::vector<Matrix>& weights, std::vector<Index> steps);

  /// steps x d, after the rows that `ensemble` has taken in. `clock` reaches that far.
  Matrix forecast(const Ensemble& ensemble, const Clock& clock, const Execution& execution);

 private:
  void load(const Ensemble& ensemble);

  const Settings* settings_;
  std::vector<Index> steps_;
  Index dimension_;
  Index cells_;

  /// For each bank, a row for each cell of each step up to the last lead.
  std::vector<Entries> weights_;

  std::vector<Entries> loadings_;  ///< For each bank.
  double straight_steps_ = 0;      ///< Behind those.
};

/// Writes into `predictions` the forecast one step ahead of each row after `first`, up to `end`.
void predict_rows(const Plan& plan, const Matrix& series, Index first, Index end,
                  Matrix& predictions, const Execution& execution);

}  // namespace spherecast::detail
