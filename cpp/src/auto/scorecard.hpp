// Scoring the members of an ensemble while they run.
#pragma once

#include <vector>

#include "auto/ensemble.hpp"
#include "auto/validation.hpp"

namespace spherecast::detail {

class Scorecard {
 public:
  /// For the forecasts, at the `leads`, of the rows `targets` (all that are not gaps, from some row
  /// on) that are made at row `earliest` or later.
  Scorecard(const Ensemble& ensemble, std::vector<Index> leads, std::vector<Index> targets,
            Index earliest);

  /// Runs `ensemble` up to the row `end`.
  void run(Ensemble& ensemble, const Matrix& series, Index end, const Execution& execution);

  /// The rows whose next-step forecasts are scored.
  [[nodiscard]] std::vector<Index> scored_rows() const;

  /// As they stood before the row `end`.
  [[nodiscard]] Validation validation(Index end, const Execution& execution) const;

  /// For each member, its mean error one step ahead: a length if the series is `flat`, and else an
  /// angle.
  [[nodiscard]] Vector errors(bool flat) const;

 private:
  /// The number of targets before `row`.
  [[nodiscard]] Index slot_of(Index row) const;

  std::vector<Index> places_;
  std::vector<Index> leads_;
  std::vector<Index> targets_;
  Index earliest_;
  Scores scores_;

  // For each bank and target, one step ahead: an error's length, and its part along the outcome.
  Entries lengths_;
  Entries outward_;
};

}  // namespace spherecast::detail
