#include "mean/cloud.hpp"

#include <algorithm>
#include <utility>

#include "mean/search.hpp"
#include "spherecast/errors.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"

namespace spherecast::detail {

Cloud::Cloud(const MatrixRef& points, const std::vector<Index>& rows, const Execution& execution)
    : coordinates_(points.cols(), length_of(rows)) {
  parallel_for(size(), 2 * real(dimension()), execution, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) coordinates_.col(i) = points.row(rows[i]);
  });
}

double gradient_tolerance(double mass) { return std::max(2e-13, 8 * kEpsilon * mass); }

MeanSolver::MeanSolver(Index dimension, Execution execution)
    : execution_(std::move(execution)),
      kernels_(kernels_for(execution_)),
      mean_{Point(dimension)},
      gradient_(dimension),
      previous_gradient_(dimension) {}

Reach MeanSolver::descend(const MatrixRef& points, const VectorRef& weights, Estimator estimator) {
  mean_.iterations = 0;
  mean_.gradient_norm = 0;
  mean_.point.setZero();
  kernels_.add_products({weights.data(), 1, weights.size(), 0}, panel_of(points),
                        mean_.point.data(), 0);
  const double mass = weights.lpNorm<1>();
  const double length = mean_.point.norm();
  if (!(length > 1e-13 * mass)) return Reach::kNothing;
  mean_.point /= length;
  return estimator == Estimator::kExtrinsic ? Reach::kUniqueMinimum : refine(points, weights, mass);
}

// The Hessian is the curvature a = sum of w theta cot(theta), times the identity, plus a term that
// is small for concentrated points. So 1 / a is nearly the Newton step, and secants correct it.
Reach MeanSolver::refine(const MatrixRef& points, const VectorRef& weights, double mass) {
  constexpr Index kMostIterations = 60;
  constexpr double kLeastCurvature = 0.05;
  // Nearer to an antipode than this, the kernel's cosines are too coarse for the tolerance.
  constexpr double kLargestVersine = 1.99;

  double step = 0;
  for (; mean_.iterations < kMostIterations; ++mean_.iterations) {
    gradient_.setZero();
    const kernels::Spread spread =
        kernels_.add_pull(panel_of(points), weights.data(), mean_.point.data(), gradient_.data());
    const double curvature = gradient_.dot(mean_.point);
    if (spread.largest > kLargestVersine || !(curvature > kLeastCurvature)) break;
    gradient_ -= curvature * mean_.point;
    mean_.gradient_norm = gradient_.norm();

    if (mean_.gradient_norm <= gradient_tolerance(mass)) {
      // acos^2 is convex, so without negative weights the objective at any q exceeds this one by
      // 2 a (1 - q . mean). With them, the same holds while they lie near enough to be Euclidean.
      const bool unique = mass < 1 + 1e-9 || spread.weighted < 0.25;
      return unique ? Reach::kUniqueMinimum : Reach::kLocalMinimum;
    }

    if (mean_.iterations == 0) {
      step = points.rows() == 2 ? 1 : 1 / std::max(curvature, 0.6);
    } else {
      const double kept = gradient_.dot(previous_gradient_) / previous_gradient_.squaredNorm();
      step = std::clamp(step / std::max(1 - kept, 0.1), 0.1, 1 / kLeastCurvature);
    }
    mean_.point += step * gradient_;
    mean_.point.normalize();
    gradient_.swap(previous_gradient_);
  }
  return Reach::kNothing;
}

void MeanSolver::solve(const MatrixRef& points, const VectorRef& weights, Estimator estimator) {
  if (descend(points, weights, estimator) == Reach::kUniqueMinimum) return;
  if (estimator == Estimator::kExtrinsic) {
    throw ConvergenceError(
        "the extrinsic mean is not unique: the weighted average of the points is zero");
  }
  mean_ = search_mean(points.transpose(), weights, execution_);
}

bool MeanSolver::settle(const MatrixRef& points, const VectorRef& weights, Estimator estimator) {
  if (descend(points, weights, estimator) != Reach::kNothing) return true;
  if (descend(points, weights, Estimator::kExtrinsic) == Reach::kNothing) {
    Index heaviest = 0;
    weights.maxCoeff(&heaviest);
    mean_.point = points.col(heaviest);
  }
  return false;
}

bool MeanSolver::insist(const MatrixRef& points, const VectorRef& weights, Estimator estimator) {
  try {
    solve(points, weights, estimator);
    return true;
  } catch (const ConvergenceError&) {
    settle(points, weights, Estimator::kExtrinsic);
    return false;
  }
}

}  // namespace spherecast::detail
