// The discrete cosine transform.
#pragma once

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail::seasons {

/// The largest length, up to `rows`, that is quick to transform.
Index fast_length(Index rows);

/// Row j of `out` becomes sqrt(2 / T) sum_t values_t cos(pi j (t + 1/2) / T). Both are T x d.
void cosine_transform(const Eigen::MatrixXd& values, Eigen::MatrixXd& out,
                      const Execution& execution);

}  // namespace spherecast::detail::seasons
