// Gradient descent from a weighted average to a Fréchet mean.
#pragma once

#include <cstdint>

#include "mean/accumulator.hpp"
#include "spherecast/mean.hpp"

namespace spherecast::detail {

/// What is known of the point that a descent reached.
enum class Convergence : std::uint8_t {
  kNone,
  kLocalMinimum,
  kUniqueMinimum,
};

/// Finds one mean after another without allocating. Someone else takes the sums that it needs, so
/// that several descents can share their passes over the points.
///
/// A descent ends at the extrinsic mean, which is unique unless the weighted average vanishes, or
/// at the intrinsic minimum that lies downhill from it.
class Descent {
 public:
  /// `packed` must outlive this object. Unless `measured`, a last step that is sure to reach the
  /// tolerance is not checked, and the gradient norm is an estimate.
  Descent(const PackedPoints& packed, Estimator estimator, bool measured = false);

  /// To be set before each descent. They must sum to 1.
  Weights& weights() { return weights_; }

  /// The next sum to take: of the points before `start`, and of the gradient before `step`.
  Request request() { return {&weights_, mean_.point.data(), &result_}; }

  /// Each returns true if another step is needed.
  bool start();
  bool step();

  [[nodiscard]] Convergence convergence() const { return convergence_; }
  [[nodiscard]] const Mean& mean() const { return mean_; }

  /// Moves to the unique mean, by a global search if the descent proved nothing. Throws
  /// ConvergenceError if there is none.
  void make_unique(const Execution& execution);

  /// Moves to a point that always exists: the extrinsic mean, or else the heaviest point.
  void fall_back();

  /// As `make_unique`, but where that would throw it falls back, and returns false.
  bool make_unique_or_fall_back(const Execution& execution);

 private:
  const PackedPoints& packed_;
  Estimator estimator_;
  bool measured_;
  Weights weights_;
  double weight_norm_ = 0;  // The sum of the weights' magnitudes.
  WeightedSum result_;
  Point average_;

  Mean mean_;
  Convergence convergence_ = Convergence::kNone;
  Point previous_gradient_;
  double step_size_ = 0;
  double contraction_ = 0;  // The worst that a step has shrunk the gradient by.
};

}  // namespace spherecast::detail
