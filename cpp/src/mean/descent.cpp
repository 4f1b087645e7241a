#include "mean/descent.hpp"

#include <algorithm>
#include <utility>

#include "mean/search.hpp"
#include "spherecast/errors.hpp"

namespace spherecast::detail {
namespace {

// Conventions that affect only the speed, since a descent that gives up leads to a global search.
// The first step is at most 1 / kLeastFirstCurvature long, and no step is under kShortestStep.
constexpr double kLeastFirstCurvature = 0.6;
constexpr double kShortestStep = 0.1;

// Weights whose magnitudes sum to 1 within this are not negative.
constexpr double kWeightRounding = 1e-9;

// A rule of thumb, not a proof: below this weighted versine, points are nearly Euclidean.
constexpr double kEuclideanSpread = 0.25;

bool has_direction(const Point& average, double weight_norm) {
  return average.norm() > kCancelled * weight_norm;
}

}  // namespace

Descent::Descent(const PackedPoints& packed, Estimator estimator, bool measured)
    : packed_(packed), estimator_(estimator), measured_(measured) {}

bool Descent::start() {
  weight_norm_ = weights_.values().lpNorm<1>();
  average_.swap(result_.sum);
  mean_.iterations = 0;
  mean_.gradient_norm = 0;
  contraction_ = 0;
  convergence_ = Convergence::kNone;
  if (!has_direction(average_, weight_norm_)) return false;
  mean_.point = average_ * (1 / average_.norm());
  if (estimator_ == Estimator::kExtrinsic) convergence_ = Convergence::kUniqueMinimum;
  return estimator_ == Estimator::kIntrinsic;
}

// The Hessian is the curvature a = sum of w theta cot(theta), times the identity, plus a term that
// is small for concentrated points. So 1 / a is nearly the Newton step, and secants correct it.
bool Descent::step() {
  // Past either of these conventions, the global search takes over.
  constexpr Index kMostIterations = 60;
  constexpr double kLeastCurvature = 0.05;
  // Nearer to an antipode than this, the kernel's cosines are too coarse for the tolerance.
  constexpr double kLargestVersine = 1.99;

  Point& gradient = result_.sum;
  const double curvature = gradient.dot(mean_.point);
  if (result_.spread.largest > kLargestVersine || !(curvature > kLeastCurvature)) return false;
  gradient -= curvature * mean_.point;
  const double norm = gradient.norm();
  const double previous_norm = std::exchange(mean_.gradient_norm, norm);
  if (mean_.iterations > 0) contraction_ = std::max(contraction_, norm / previous_norm);

  if (norm > gradient_tolerance(weight_norm_)) {
    if (mean_.iterations == 0) {
      step_size_ = packed_.dimension() == 2 ? 1 : 1 / std::max(curvature, kLeastFirstCurvature);
    } else {
      const double kept = gradient.dot(previous_gradient_) / (previous_norm * previous_norm);
      step_size_ = std::clamp(step_size_ / std::max(1 - kept, kLeastSecant), kShortestStep,
                              1 / kLeastCurvature);
    }
    mean_.point += step_size_ * gradient;
    mean_.point *= 1 / mean_.point.norm();
    if (measured_ || mean_.iterations < 2 ||
        norm * contraction_ > gradient_tolerance(weight_norm_)) {
      gradient.swap(previous_gradient_);
      return ++mean_.iterations < kMostIterations;
    }
    mean_.gradient_norm *= contraction_;
  }

  // acos^2 is convex, so without negative weights the objective at any q exceeds a stationary
  // point's by 2 a (1 - q . mean). With them, the same holds while they are nearly Euclidean.
  const bool unique =
      weight_norm_ < 1 + kWeightRounding || result_.spread.weighted < kEuclideanSpread;
  convergence_ = unique ? Convergence::kUniqueMinimum : Convergence::kLocalMinimum;
  return false;
}

void Descent::make_unique(const Execution& execution) {
  if (convergence_ == Convergence::kUniqueMinimum) return;
  if (estimator_ == Estimator::kExtrinsic) {
    throw ConvergenceError(
        "the extrinsic mean is not unique: the weighted average of the points is zero");
  }
  const auto weights = weights_.values();
  mean_ = search_mean(packed_.points(weights_.first(), weights.size()), weights, execution);
}

void Descent::fall_back() {
  if (has_direction(average_, weight_norm_)) {
    mean_.point = average_.normalized();
    return;
  }
  Index heaviest = 0;
  weights_.values().maxCoeff(&heaviest);
  mean_.point = packed_.points(weights_.first() + heaviest, 1);
}

bool Descent::make_unique_or_fall_back(const Execution& execution) {
  try {
    make_unique(execution);
    return true;
  } catch (const ConvergenceError&) {
    fall_back();
    return false;
  }
}

}  // namespace spherecast::detail
