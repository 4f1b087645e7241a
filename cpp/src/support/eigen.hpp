// Eigenvectors and principal directions. Eigen's solver is slow to compile, so it stands here
// alone.
#pragma once

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail {

struct Eigensystem {
  Vector values;            // Ascending.
  Eigen::MatrixXd vectors;  // One a column.
};

Eigensystem symmetric_eigensystem(const Eigen::MatrixXd& matrix);

/// Orthonormal rows, `most` at most, that span roughly the leading principal directions of `rows`.
/// The iteration starts from the data, so rotating the data rotates the result.
Matrix leading_span(const Matrix& rows, Index most, const Execution& execution);

}  // namespace spherecast::detail
