#include "mean/cloud.hpp"

#include <algorithm>
#include <utility>

#include "mean/search.hpp"
#include "spherecast/errors.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"

namespace spherecast::detail {

namespace {

// The values in a cache line.
constexpr Index kLine = 8;

Index margin_to_line(const double* data) {
  const auto position = reinterpret_cast<std::uintptr_t>(data) / sizeof(double);
  return static_cast<Index>((kLine - position % kLine) % kLine);
}

}  // namespace

Cloud::Cloud(const MatrixRef& points, const std::vector<Index>& rows, const Execution& execution)
    : size_(length_of(rows)),
      coordinates_(points.cols(), (size_ + kLine - 1) / kLine * kLine + kLine),
      margin_(margin_to_line(coordinates_.data())) {
  parallel_for(size(), 2 * real(dimension()), execution, [&](Index begin, Index end) {
    // A few points at a time use whole cache lines on both sides.
    for (Index first = begin; first < end; first += kLine) {
      const Index last = std::min(first + kLine, end);
      for (Index j = 0; j < dimension(); ++j) {
        for (Index i = first; i < last; ++i) coordinates_(j, margin_ + i) = points(rows[i], j);
      }
    }
  });
}

double gradient_tolerance(double mass) { return std::max(4e-13, 8 * kEpsilon * mass); }

MeanSolver::MeanSolver(Index dimension, Execution execution, bool measured)
    : execution_(std::move(execution)),
      measured_(measured),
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
  double contraction = 0;  // The worst that a step has shrunk the gradient by.
  for (; mean_.iterations < kMostIterations; ++mean_.iterations) {
    gradient_.setZero();
    const kernels::Spread spread =
        kernels_.add_pull(panel_of(points), weights.data(), mean_.point.data(), gradient_.data());
    const double curvature = gradient_.dot(mean_.point);
    if (spread.largest > kLargestVersine || !(curvature > kLeastCurvature)) break;
    gradient_ -= curvature * mean_.point;
    const double norm = gradient_.norm();
    if (mean_.iterations > 0) contraction = std::max(contraction, norm / mean_.gradient_norm);
    mean_.gradient_norm = norm;

    // acos^2 is convex, so without negative weights the objective at any q exceeds a stationary
    // point's by 2 a (1 - q . mean). With them, the same holds while they are nearly Euclidean.
    const bool unique = mass < 1 + 1e-9 || spread.weighted < 0.25;
    const Reach reach = unique ? Reach::kUniqueMinimum : Reach::kLocalMinimum;
    if (norm <= gradient_tolerance(mass)) return reach;

    if (mean_.iterations == 0) {
      step = points.rows() == 2 ? 1 : 1 / std::max(curvature, 0.6);
    } else {
      const double kept = gradient_.dot(previous_gradient_) / previous_gradient_.squaredNorm();
      step = std::clamp(step / std::max(1 - kept, 0.1), 0.1, 1 / kLeastCurvature);
    }
    mean_.point += step * gradient_;
    mean_.point.normalize();
    if (!measured_ && mean_.iterations > 1 && norm * contraction <= gradient_tolerance(mass)) {
      mean_.gradient_norm *= contraction;
      return reach;
    }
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
