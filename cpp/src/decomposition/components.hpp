// The steps of the decomposition, on a checked series and with the tuning done.
#pragma once

#include "spherecast/decomposition.hpp"

namespace spherecast::detail {

/// The first step: everything up to `detrended` and its mean.
Decomposition remove_trend(Matrix series, double bandwidth, const Smoothing& smoothing,
                           const Execution& execution, std::vector<Break> breaks = {});

/// The second step: the rest. Each season has its harmonics.
void remove_seasons(Decomposition& parts, std::vector<Season> seasons, Estimator estimator,
                    const Execution& execution);

/// Both steps, repeated with the trend fitted to the series without its season. After one pass,
/// a part of the season is left in the trend's two ends.
Decomposition backfit(Matrix series, double bandwidth, const std::vector<Season>& seasons,
                      const Smoothing& smoothing, const Execution& execution,
                      std::vector<Break> breaks = {});

/// The third step: turns the decomposition of `series` without its `regression` into its own.
void remove_regression(Decomposition& parts, Matrix series, Matrix regression,
                       const Execution& execution);

/// The paper's removal operation. NaN carries through it, so gaps stay gaps.
Matrix remove_component(const Matrix& component, const Matrix& series, const Point& reference,
                        const Execution& execution);

/// Its inverse.
Matrix restore_component(const MatrixRef& component, Matrix series, const Point& reference,
                         const Execution& execution);

/// Turns each of `rows` by the one rotation that takes `from` to `to`.
Matrix rotate_rows(const Point& from, const Point& to, Matrix rows, const Execution& execution);

/// The period if `seasons` is one whole period with all its harmonics, whose season is then the
/// paper's phase means; 1 if there is no season; and otherwise 0.
Index phase_count(const std::vector<Season>& seasons);

/// The season at the rows from `first` on, which may lie past the last.
Matrix seasonal_rows(const Decomposition& parts, Index first, Index count,
                     const Execution& execution);

/// Puts `seasonal` and then `trend` back onto `resid`, row by row.
Matrix recombine(const Decomposition& parts, const MatrixRef& trend, const MatrixRef& seasonal,
                 Matrix resid, const Execution& execution);

}  // namespace spherecast::detail
