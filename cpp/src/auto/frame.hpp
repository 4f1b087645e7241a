// A rotation of the coordinates that makes some given directions the first axes.
#pragma once

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail {

/// A product of Householder reflections, so a row costs O(k d) and no d x d matrix is formed.
class Frame {
 public:
  Frame() = default;

  /// Axis i is row i of the orthonormal `directions` (k x d), or its opposite.
  explicit Frame(const Matrix& directions);

  [[nodiscard]] Index directions() const { return normals_.rows(); }

  /// Each row's result does not depend on the other rows.
  [[nodiscard]] Matrix into(const MatrixRef& rows, const Execution& execution) const;
  [[nodiscard]] Matrix out_of(const MatrixRef& rows, const Execution& execution) const;

 private:
  // The rotation is I + normals' mixed, of which both factors are k x d. All four are padded.
  Matrix normals_;
  Matrix mixed_;
  Matrix normals_transposed_;
  Matrix mixed_transposed_;
};

}  // namespace spherecast::detail
