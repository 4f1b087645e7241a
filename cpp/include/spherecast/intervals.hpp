// Prediction regions for any model, from the errors that it makes when replayed on its own series.
#pragma once

#include <cstdint>
#include <vector>

#include "spherecast/embedding.hpp"
#include "spherecast/model.hpp"

namespace spherecast {

/// horizon x columns, in the embedding's units. On a circular column the interval runs upward from
/// `lower` to `upper`, so `lower` is the larger where it crosses the seam.
struct Bounds {
  Matrix lower;
  Matrix upper;
};

/// Levels are percentages in (0, 100), and `mean` is the model's forecast, horizon x d and finite.
/// Any other level or mean throws InputError.
class Uncertainty {
 public:
  /// Replays `model` from up to 64 late origins, so errors in trend and season count too. Throws
  /// only what the model's `replay` throws.
  explicit Uncertainty(const FittedModel& model, const Execution& execution = {});

  /// The same errors, for a `model` that has later rows and rehearses as this one's did.
  [[nodiscard]] Uncertainty moved_to(const FittedModel& model) const;

  /// The fallbacks that the intervals needed, such as the naive forecast's errors standing in for
  /// those of a model that cannot be replayed on so few rows.
  [[nodiscard]] Notes notes() const { return notes_; }

  /// `horizon` distances from the forecast, in radians, within which the outcome lies. They never
  /// fall. Throws InputError for a horizon outside [1, kMaxHorizon].
  [[nodiscard]] Vector radius(Index horizon, double level) const;

  /// For each step and column, an equal-tailed interval that holds the forecast. Throws InputError
  /// if d does not suit `embedding`.
  [[nodiscard]] Bounds bounds(const MatrixRef& mean, const Embedding& embedding, double level,
                              const Execution& execution = {}) const;

  /// `count` sample paths, one after another: (count * horizon) x d unit vectors. Throws InputError
  /// unless there are from 1 to a million, with at most kMaxForecastCells values.
  [[nodiscard]] Matrix paths(const MatrixRef& mean, Index count, std::uint64_t seed,
                             const Execution& execution = {}) const;

 private:
  /// The errors at one of `steps_` and at its neighbours, which have much the same shape.
  struct Pool {
    Index first;     // In `errors_`.
    Vector lengths;  // Ascending.
  };

  /// The steps from the last row that is not a gap to `row` of a forecast.
  [[nodiscard]] Index lead_of(Index row) const { return trailing_gaps_ + row + 1; }

  /// The position in `steps_` of the first that is at least `step`, or else of the last.
  [[nodiscard]] Index position_of(Index step) const;

  [[nodiscard]] MatrixRef errors_near(Index step) const;

  /// At `steps_`.
  [[nodiscard]] Vector radii(double level) const;

  /// At `step`, counting from 1, the curve that has the positive `values` at `steps_`.
  [[nodiscard]] double interpolate(const VectorRef& values, Index step) const;

  void require_forecast(const MatrixRef& mean) const;

  Index trailing_gaps_ = 0;
  Point anchor_;              // Errors are kept tangent here.
  Index origins_ = 0;         // That gave errors.
  std::vector<Index> steps_;  // At which errors were measured.
  Vector scales_;             // The typical error at each.
  Vector persistence_;        // The correlation of errors one step apart, up to each.
  Matrix errors_;             // Over their scales, step after step.
  std::vector<Pool> pools_;
  double growth_ = 0;  // The power of the step by which errors grow past `steps_`.
  Notes notes_;
};

}  // namespace spherecast
