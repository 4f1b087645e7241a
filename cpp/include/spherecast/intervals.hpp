// Prediction regions for any model, from the errors that it makes when replayed on its own series.
#pragma once

#include <cstdint>
#include <memory>

#include "spherecast/embedding.hpp"
#include "spherecast/model.hpp"

namespace spherecast {

namespace detail {
class ErrorModel;
}  // namespace detail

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
  [[nodiscard]] Notes notes() const;

  /// `horizon` distances from the forecast, in radians, within which the outcome lies. They never
  /// fall. Throws InputError for a horizon outside [1, kMaxHorizon].
  [[nodiscard]] Vector radius(Index horizon, double level) const;

  /// For each step and column, an equal-tailed interval that holds the forecast. Its width follows
  /// the phase of the season. Throws InputError if d does not suit `embedding`.
  [[nodiscard]] Bounds bounds(const MatrixRef& mean, const Embedding& embedding, double level,
                              const Execution& execution = {}) const;

  /// `count` sample paths, one after another: (count * horizon) x d unit vectors. Throws InputError
  /// unless there are from 1 to a million, with at most kMaxForecastCells values.
  [[nodiscard]] Matrix paths(const MatrixRef& mean, Index count, std::uint64_t seed,
                             const Execution& execution = {}) const;

 private:
  void require_forecast(const MatrixRef& mean) const;

  std::shared_ptr<const detail::ErrorModel> errors_;
  Index last_row_;  // That is not a gap.
  Index rows_;
};

}  // namespace spherecast
