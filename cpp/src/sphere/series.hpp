// Series of points: their check, their gaps, and how they are cut for validation.
#pragma once

#include <vector>

#include "spherecast/types.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail {

/// A normalised copy of `series`, in which a row with any NaN becomes a gap. Throws InputError
/// unless the others are unit vectors, and make up at least `fewest` rows and, unless the series is
/// `sparse`, half of all.
Matrix unit_series(const MatrixRef& series, const Execution& execution, Index fewest = kFewestRows,
                   bool sparse = false);

/// The rows of `series` that are not gaps.
std::vector<Index> present_rows(const MatrixRef& series, const Execution& execution = serial({}));

/// The rows in the sliding window of the paper's cross-validations: ceil(0.7 rows).
constexpr Index validation_window(Index rows) { return (7 * rows + 9) / 10; }

}  // namespace spherecast::detail
