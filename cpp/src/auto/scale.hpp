// The scales on which Auto's members may see a series of unit vectors.
#pragma once

#include "spherecast/types.hpp"

namespace spherecast::detail {

class Scale {
 public:
  /// The points themselves.
  Scale() = default;

  /// The square roots of shares, but below `rare` the tangent there, on which a mean is unbiased.
  static Scale roots(double rare) { return {rare, false}; }

  /// The centred logarithms of shares, each plus a little, so that a share may be 0.
  static Scale log_ratios() { return {0, true}; }

  [[nodiscard]] bool is_identity() const { return !logarithmic_ && rare_ == 0; }

  [[nodiscard]] Matrix from_points(Matrix points) const;

  /// The inverse, which leaves rows of any length.
  [[nodiscard]] Matrix to_vectors(Matrix values) const;

 private:
  Scale(double rare, bool logarithmic) : rare_(rare), logarithmic_(logarithmic) {}

  double rare_ = 0;
  bool logarithmic_ = false;
};

}  // namespace spherecast::detail
