// The way from a weighted average to a Fréchet mean.
#pragma once

#include <cstdint>

#include "mean/summer.hpp"
#include "spherecast/mean.hpp"

namespace spherecast::detail {

/// What is known of the point that a descent reached.
enum class Reach : std::uint8_t {
  kNothing,
  kLocalMinimum,
  kUniqueMinimum,
};

/// Finds one mean after another without allocating. Someone else takes the sums that it needs, so
/// that several descents can share their passes over the cloud.
///
/// A descent ends at the extrinsic mean, which is unique unless the weighted average vanishes, or
/// at the intrinsic minimum that lies downhill from it.
class Descent {
 public:
  /// `cloud` must outlive this object. Unless `measured`, a last step that is sure to reach the
  /// tolerance is taken on trust, and the gradient norm is an estimate.
  Descent(const Cloud& cloud, Estimator estimator, bool measured = false);

  /// To be set before each descent. They must sum to 1.
  Weights& weights() { return weights_; }

  /// The next sum to take: of the points before `start`, and of their pull before `step`.
  Errand errand() { return {&weights_, mean_.point.data(), &tally_}; }

  /// Each returns true if another step is needed.
  bool start();
  bool step();

  [[nodiscard]] Reach reach() const { return reach_; }
  [[nodiscard]] const Mean& mean() const { return mean_; }

  /// Moves to the unique mean, by a global search if the descent proved nothing. Throws
  /// ConvergenceError if there is none.
  void make_unique(const Execution& execution);

  /// Moves to a point that always exists: the extrinsic mean, or else the heaviest point.
  void stand_in();

  /// As `make_unique`, but where that would throw it stands in, and returns false.
  bool insist(const Execution& execution);

 private:
  const Cloud& cloud_;
  Estimator estimator_;
  bool measured_;
  Weights weights_;
  double mass_ = 0;  // The sum of the weights' magnitudes.
  Tally tally_;
  Point average_;

  Mean mean_;
  Reach reach_ = Reach::kNothing;
  Point previous_gradient_;
  double stride_ = 0;
  double contraction_ = 0;  // The worst that a step has shrunk the gradient by.
};

}  // namespace spherecast::detail
