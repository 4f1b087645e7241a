// The paper's choice of the period: penalised RSS, and an information criterion for the penalty.
#pragma once

#include "spherecast/execution.hpp"
#include "spherecast/mean.hpp"
#include "spherecast/types.hpp"

namespace spherecast {

/// `max_period` values. Element k is the sum of squared distances from the rows of `detrended` (T x
/// d, gaps allowed) to their phase means for period k + 1. Throws InputError unless 1 <=
/// `max_period` <= T, and the rows other than gaps are unit vectors: at least 6, and half of all.
Vector period_rss(const MatrixRef& detrended, Index max_period,
                  Estimator estimator = Estimator::kIntrinsic, const Execution& execution = {});

struct PeriodChoice {
  Index period = 1;

  /// A lambda for which `period` minimises RSS + lambda * period.
  double penalty = 0;
};

/// `rss` is what `period_rss` gave for T = `rows`. Of the periods on the lower convex hull of
/// `rss`, the one with the least log(RSS / T) + penalty_scale * period * max(h^2 log(1 / h), log(1
/// / h) / sqrt(T h)).
///
/// The printed criterion has `penalty_scale` 1; its authors use 0.1. Throws InputError unless the
/// bandwidth h is in (0, 1), where the penalty is positive, `rows` and `penalty_scale` are
/// positive, and `rss` is finite and not empty.
PeriodChoice choose_period(const VectorRef& rss, Index rows, double bandwidth,
                           double penalty_scale = 0.1);

}  // namespace spherecast
