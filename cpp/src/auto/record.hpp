// How well each member forecast the latest rows, and the weights that this earns it.
#pragma once

#include <vector>

#include "auto/ensemble.hpp"

namespace spherecast::detail {

struct Record {
  /// For each member, kLeadCount x (k + 1): its loss along each direction, then along the rest.
  std::vector<Matrix> losses;

  /// For each lead, the number of forecasts behind the losses, older ones counting for less.
  Vector evidence;

  /// For each member, its mean distance one step ahead.
  Vector errors;
};

/// Runs `ensemble` to the end of `series`, and scores each member's forecasts of the rows
/// `targets` (all that are not gaps, from some row on) made at row `earliest` or later.
Record keep_record(Ensemble& ensemble, const Matrix& series, const std::vector<Index>& targets,
                   Index earliest, const Matrix& directions, const Execution& execution);

/// Weights laid out as the losses. `favours` are the logs of the weights before any evidence.
std::vector<Matrix> earned_weights(const Record& record, const VectorRef& favours);

/// Scales each cell to sum to 1 over the members.
void normalise_weights(std::vector<Matrix>& weights);

}  // namespace spherecast::detail
