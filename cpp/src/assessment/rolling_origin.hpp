// Rolling-origin errors: those of a model's forecasts from earlier rows of its own series.
#pragma once

#include <vector>

#include "spherecast/model.hpp"

namespace spherecast::detail {

/// `predicted` to `actual` as a tangent vector, carried to `anchor` so that errors can be compared.
Point error_at(const Point& anchor, const PointRef& predicted, const PointRef& actual);

/// Past forecasts whose outcomes are known: those of one step together, by origin.
struct RollingErrors {
  struct Case {
    Index step;     ///< Its position in `steps`.
    Index origin;   ///< From 0 up to `origins`.
    Index outcome;  ///< Its position in `outcomes`.
  };

  Index origins = 0;

  /// Ascending from 1, ever farther apart. Each has at least one case.
  std::vector<Index> steps;

  /// Where each step's cases begin, and where the last's end.
  std::vector<Index> starts;

  std::vector<Case> cases;
  Matrix forecasts;  ///< For each case.
  Vector distances;  ///< Likewise, from its outcome.

  Matrix outcomes;
  std::vector<Index> outcome_rows;  ///< In the series, ascending.

  Notes notes;

  [[nodiscard]] auto outcome_of(Index i) const { return outcomes.row(cases[i].outcome); }

  /// The outcome less the forecast.
  [[nodiscard]] auto chord(Index i) const { return outcome_of(i) - forecasts.row(i); }
};

/// If the series is too short to replay the model, the errors are those of repeating the last row,
/// and a note says so.
RollingErrors rolling_origin_errors(const FittedModel& model, const Execution& execution);

}  // namespace spherecast::detail
