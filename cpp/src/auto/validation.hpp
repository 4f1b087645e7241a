// Each member's validation losses: how well it forecast the latest rows from the rows before them.
#pragma once

#include <vector>

#include "auto/ensemble.hpp"

namespace spherecast::detail {

/// A squared error at the level of rounding: about (50 epsilon)^2.
inline constexpr double kRoundingLoss = 1e-28;

struct Validation {
  /// For each member, leads x (k + 1): its loss along each direction, then along the rest.
  std::vector<Matrix> losses;

  /// For each lead, the number of forecasts behind the losses, older ones counting for less.
  Vector sample_sizes;

  /// For each member, its mean distance one step ahead.
  Vector errors;
};

/// How much a forecast `lead` steps ahead counts, if `age` rows have come since its outcome.
double discount_of(Index age, Index lead);

/// Sums each member's `squares` (outcomes x (leads * cells)) at one lead into the losses.
void add_losses(const std::vector<Matrix>& squares, Index lead, const Vector& discounts,
                Validation& validation);

/// Runs `ensemble` to the end of `series`, and scores each member's forecasts of the rows `targets`
/// (all that are not gaps, from some row on) made at row `earliest` or later. Of the plan, it needs
/// the settings and the directions. Errors are lengths if the series is `flat`, and else angles.
Validation validate(const Plan& plan, Ensemble& ensemble, const Matrix& series,
                    const std::vector<Index>& targets, Index earliest, bool flat,
                    const Execution& execution);

}  // namespace spherecast::detail
