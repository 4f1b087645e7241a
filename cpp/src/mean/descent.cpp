#include "mean/descent.hpp"

#include <algorithm>
#include <utility>

#include "mean/search.hpp"
#include "spherecast/errors.hpp"

namespace spherecast::detail {
namespace {

bool has_direction(const Point& average, double mass) { return average.norm() > 1e-13 * mass; }

}  // namespace

Descent::Descent(const Cloud& cloud, Estimator estimator, bool measured)
    : cloud_(cloud), estimator_(estimator), measured_(measured) {}

bool Descent::start() {
  mass_ = weights_.values().lpNorm<1>();
  average_.swap(tally_.sum);
  mean_.iterations = 0;
  mean_.gradient_norm = 0;
  contraction_ = 0;
  reach_ = Reach::kNothing;
  if (!has_direction(average_, mass_)) return false;
  mean_.point = average_ * (1 / average_.norm());
  if (estimator_ == Estimator::kExtrinsic) reach_ = Reach::kUniqueMinimum;
  return estimator_ == Estimator::kIntrinsic;
}

// The Hessian is the curvature a = sum of w theta cot(theta), times the identity, plus a term that
// is small for concentrated points. So 1 / a is nearly the Newton step, and secants correct it.
bool Descent::step() {
  constexpr Index kMostIterations = 60;
  constexpr double kLeastCurvature = 0.05;
  // Nearer to an antipode than this, the kernel's cosines are too coarse for the tolerance.
  constexpr double kLargestVersine = 1.99;

  Point& gradient = tally_.sum;
  const double curvature = gradient.dot(mean_.point);
  if (tally_.spread.largest > kLargestVersine || !(curvature > kLeastCurvature)) return false;
  gradient -= curvature * mean_.point;
  const double norm = gradient.norm();
  const double previous_norm = std::exchange(mean_.gradient_norm, norm);
  if (mean_.iterations > 0) contraction_ = std::max(contraction_, norm / previous_norm);

  if (norm > gradient_tolerance(mass_)) {
    if (mean_.iterations == 0) {
      stride_ = cloud_.dimension() == 2 ? 1 : 1 / std::max(curvature, 0.6);
    } else {
      const double kept = gradient.dot(previous_gradient_) / (previous_norm * previous_norm);
      stride_ = std::clamp(stride_ / std::max(1 - kept, 0.1), 0.1, 1 / kLeastCurvature);
    }
    mean_.point += stride_ * gradient;
    mean_.point *= 1 / mean_.point.norm();
    if (measured_ || mean_.iterations < 2 || norm * contraction_ > gradient_tolerance(mass_)) {
      gradient.swap(previous_gradient_);
      return ++mean_.iterations < kMostIterations;
    }
    mean_.gradient_norm *= contraction_;
  }

  // acos^2 is convex, so without negative weights the objective at any q exceeds a stationary
  // point's by 2 a (1 - q . mean). With them, the same holds while they are nearly Euclidean.
  const bool unique = mass_ < 1 + 1e-9 || tally_.spread.weighted < 0.25;
  reach_ = unique ? Reach::kUniqueMinimum : Reach::kLocalMinimum;
  return false;
}

void Descent::make_unique(const Execution& execution) {
  if (reach_ == Reach::kUniqueMinimum) return;
  if (estimator_ == Estimator::kExtrinsic) {
    throw ConvergenceError(
        "the extrinsic mean is not unique: the weighted average of the points is zero");
  }
  const auto weights = weights_.values();
  mean_ = search_mean(cloud_.points(weights_.first(), weights.size()), weights, execution);
}

void Descent::stand_in() {
  if (has_direction(average_, mass_)) {
    mean_.point = average_.normalized();
    return;
  }
  Index heaviest = 0;
  weights_.values().maxCoeff(&heaviest);
  mean_.point = cloud_.points(weights_.first() + heaviest, 1);
}

bool Descent::insist(const Execution& execution) {
  try {
    make_unique(execution);
    return true;
  } catch (const ConvergenceError&) {
    stand_in();
    return false;
  }
}

}  // namespace spherecast::detail
