// Huber weights, with which a Kalman filter resists outliers.
#pragma once

#include <algorithm>

#include "support/numbers.hpp"

namespace spherecast::detail {

/// The defaults give every innovation the weight 1, which is the ordinary Kalman filter.
struct HuberOptions {
  /// Innovations beyond this many times the scale are weighted down.
  double threshold = kInfinity;

  /// The scale is the mean standardised innovation, and forgets at the rate 1 / memory.
  Index memory = 1;

  /// Above this forecast variance the prior still rules, so an innovation says nothing of the
  /// scale.
  double diffuse_variance = kInfinity;

  /// If positive, the size of an innovation is that of its first so many coordinates.
  Index watched = 0;
};

class HuberWeights {
 public:
  explicit HuberWeights(const HuberOptions& options) : options_(options) {}

  [[nodiscard]] const HuberOptions& options() const { return options_; }

  /// min(1, threshold * scale / size), for the length `size` of the next standardised innovation.
  /// It counts towards the scale first, so that a break after rows with no noise is still followed.
  double next(double size, double forecast_variance) {
    if (forecast_variance > options_.diffuse_variance) return 1;
    count_ = std::min(count_ + 1, options_.memory);
    scale_ += (size - scale_) * (1 / real(count_));  // The division need not wait for `size`.
    const double limit = options_.threshold * scale_;
    return size > limit ? limit / size : 1;
  }

 private:
  HuberOptions options_;
  double scale_ = 0;
  Index count_ = 0;
};

}  // namespace spherecast::detail
