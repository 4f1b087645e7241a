// The discrete cosine transform.
#pragma once

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail::seasons {

/// Row j of `out` becomes sqrt(2 / T) sum_t values_t cos(pi j (t + 1/2) / T). Both are T x d.
void cosine_transform(const Eigen::MatrixXd& values, Eigen::MatrixXd& out,
                      const Execution& execution);

}  // namespace spherecast::detail::seasons
