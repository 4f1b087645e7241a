// Each member's validation losses: how well it forecast the latest rows from the rows before them.
#pragma once

#include <vector>

#include "auto/ensemble.hpp"

namespace spherecast::detail {

/// A squared error at the level of rounding: about (50 epsilon)^2.
inline constexpr double kRoundingLoss = 1e-28;

/// Members are scored on this many of the latest rows: a convention that bounds the cost.
inline constexpr Index kValidationRows = 512;

struct Validation {
  /// For each member, leads x (k + 1): its loss along each direction, then along the rest.
  std::vector<Matrix> losses;

  /// For each lead, the number of forecasts behind the losses, older ones counting for less.
  Vector sample_sizes;
};

/// How much each of the latest `count` forecasts `lead` steps ahead counts, the oldest first.
Vector discounts_of(Index count, Index lead, double memory = 1);

/// Some forecasters' squared errors at one lead, in forecasts of the same outcomes.
struct LeadScores {
  /// For each forecaster, outcomes x cells.
  std::vector<Matrix> squares;

  /// For each outcome, 1 for an ordinary one, less for a noisy one, and 0 if it was not forecast.
  Vector precisions;

  /// For each outcome, the sum of the lengths of the forecasters' errors.
  Vector scales;

  LeadScores(Index forecasters, Index outcomes, Index cells);

  /// Sets the `scales` of the outcomes from `first` up to `end`, from their squares.
  void measure(Index first, Index end);
};

/// The losses at the `leads`, from the latest outcomes before `end`.
Validation validation_of(const std::vector<LeadScores>& scores, const std::vector<Index>& leads,
                         Index end, double memory = 1);

/// Scores the members of an ensemble while they run.
class Scorecard {
 public:
  /// For the forecasts of the rows `targets` (all that are not gaps, from some row on) that are
  /// made at row `earliest` or later. Of the plan, it needs the settings, the directions and the
  /// members. Errors are lengths if the series is `flat`, and else angles.
  Scorecard(const Plan& plan, std::vector<Index> targets, Index earliest, bool flat);

  /// Runs `ensemble` up to the row `end`.
  void run(Ensemble& ensemble, const Matrix& series, Index end, const Execution& execution);

  /// The rows whose next-step forecasts are scored.
  [[nodiscard]] std::vector<Index> scored_rows() const;

  /// As they stood before the row `end`.
  [[nodiscard]] Validation validation(Index end, double memory = 1) const;

  /// For each member, its mean distance one step ahead.
  [[nodiscard]] Vector errors() const;

 private:
  [[nodiscard]] Index slot_of(Index row) const;
  void score_block(Ensemble& ensemble, const Matrix& series, Index end, const Execution& execution);

  std::vector<Index> leads_;
  Matrix axes_;  ///< The directions as columns, padded.
  Index directions_;
  std::vector<Index> targets_;
  Index earliest_;
  bool flat_;
  std::vector<LeadScores> scores_;
  Matrix distances_;  ///< members x targets, one step ahead.
};

}  // namespace spherecast::detail
