// Validation losses: how well some forecasters foresaw the latest rows from the rows before them.
#pragma once

#include <vector>

#include "spherecast/execution.hpp"
#include "statespace/filter_bank.hpp"

namespace spherecast::detail {

/// A squared error at the level of rounding: about (50 epsilon)^2.
inline constexpr double kRoundingLoss = 1e-28;

/// Members are scored on this many of the latest rows: a convention that bounds the cost.
inline constexpr Index kValidationRows = 512;

struct Validation {
  /// For each forecaster, leads x cells: its loss along each direction, then along the rest.
  std::vector<Matrix> losses;

  /// For each lead, the number of forecasts behind the losses, older ones counting for less.
  Vector sample_sizes;
};

/// How much each of the latest `count` forecasts `lead` steps ahead counts, the oldest first.
Vector discounts_of(Index count, Index lead);

/// The squared errors of some forecasters, in forecasts of the same outcomes at each of some leads.
class Scores {
 public:
  /// The forecasters have the `places`, from 0 on, in banks.
  Scores(std::vector<Index> places, std::vector<Index> leads, Index outcomes, Index cells);

  /// Makes an outcome count at a lead: by 1 if it is ordinary, and less if it is noisy. Every bank
  /// must then record it.
  void expect(Index lead, Index outcome, double precision) {
    precisions_(lead, outcome) = precision;
  }

  /// From the errors of `dimension` coordinates, of which the first have a cell each and the others
  /// share one. Returns the errors' lengths.
  Entry record(Index bank, Index lead, Index outcome, const double* errors, Index dimension);

  /// For each outcome.
  [[nodiscard]] auto precisions(Index lead) const { return precisions_.row(lead).transpose(); }

  /// From the latest outcomes before `end`.
  [[nodiscard]] Validation validation(Index end, const Execution& execution) const;

 private:
  [[nodiscard]] Index row_of(Index bank, Index lead, Index outcome) const {
    return (bank * precisions_.rows() + lead) * precisions_.cols() + outcome;
  }

  std::vector<Index> places_;
  std::vector<Index> leads_;
  Index banks_;
  Index cells_;
  Matrix precisions_;  ///< leads x outcomes.
  Matrix squares_;     ///< An entry for each cell, and padding.
  Vector lengths_;     ///< Summed over a bank's forecasters.
};

}  // namespace spherecast::detail
