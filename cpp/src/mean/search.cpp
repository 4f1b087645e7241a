#include "mean/search.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "sphere/geometry.hpp"
#include "spherecast/errors.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace spherecast::detail {
namespace {

// Conventions. Objectives are equal within kObjectiveRounding in a descent and within kTie between
// descents, both relative to the weights; minima are distinct beyond kDistinct radians.
constexpr double kObjectiveRounding = 64 * kEpsilon;
constexpr double kTie = 1e-12;
constexpr double kDistinct = 1e-4;
constexpr double kStalledStep = 1e-9;
constexpr double kNudge = 0.3;  // Radians, roughly, between a start and its centre.

struct Iterate {
  Point point;
  Point gradient;
  double objective = 0;
  Index iterations = 0;
};

class Objective {
 public:
  Objective(const MatrixRef& points, const VectorRef& weights)
      : points_(points), weights_(weights), weight_norm_(weights.lpNorm<1>()) {}

  [[nodiscard]] double weight_norm() const { return weight_norm_; }

  [[nodiscard]] bool converged(const Iterate& iterate) const {
    return iterate.gradient.norm() <= gradient_tolerance(weight_norm_);
  }

  [[nodiscard]] Iterate at(const Point& point) const {
    Iterate iterate{point.normalized(), Point::Zero(point.size())};
    Point tangent(point.size());
    for (Index i = 0; i < points_.rows(); ++i) {
      const double angle = log_into(iterate.point, points_.row(i), tangent);
      iterate.gradient += weights_[i] * tangent;
      iterate.objective += weights_[i] * angle * angle;
    }
    return iterate;
  }

  // Barzilai-Borwein steps, halved until the objective does not rise.
  [[nodiscard]] Iterate descend_from(const Point& start, const Execution& execution) const {
    constexpr Index kMostIterations = 500;
    const double rounding = kObjectiveRounding * weight_norm_ * std::sqrt(real(points_.rows()));
    Iterate current = at(start);
    Point moved(start.size());
    double step = 1;
    Index iterations = 0;
    for (; iterations < kMostIterations && !converged(current) && step > kStalledStep;
         ++iterations) {
      poll(execution);
      step = std::min(step, 1 / current.gradient.norm());
      exp_into(current.point, step * current.gradient, moved);
      Iterate next = at(moved);
      if (next.objective > current.objective + rounding) {
        step /= 2;
        continue;
      }
      const double kept = next.gradient.dot(current.gradient) / current.gradient.squaredNorm();
      step /= std::max(1 - kept, kLeastSecant);
      current = std::move(next);
    }
    current.iterations = iterations;
    return current;
  }

 private:
  const MatrixRef& points_;
  const VectorRef& weights_;
  double weight_norm_;
};

// Between the antipodes of its points, the objective on a circle is a parabola. One sweep visits
// them all, and the two lowest vertices are the only starts needed.
std::vector<Point> circle_starts(const MatrixRef& points, const VectorRef& weights) {
  std::vector<std::pair<double, double>> angles;
  double first_moment = 0;
  double second_moment = 0;
  for (Index i = 0; i < points.rows(); ++i) {
    if (weights[i] == 0) continue;
    const double angle = std::atan2(points(i, 1), points(i, 0));
    angles.emplace_back(angle, weights[i]);
    first_moment += weights[i] * angle;
    second_moment += weights[i] * angle * angle;
  }
  std::sort(angles.begin(), angles.end());

  std::vector<std::pair<double, double>> minima;
  double lower = angles.back().first - kPi;
  for (const auto& [angle, weight] : angles) {
    const double upper = angle + kPi;
    const double at = std::clamp(first_moment, std::min(lower, upper), upper);
    if (upper > lower) minima.emplace_back(second_moment + at * (at - 2 * first_moment), at);
    first_moment += weight * 2 * kPi;
    second_moment += weight * 4 * kPi * (angle + kPi);
    lower = upper;
  }

  const Index count = std::min<Index>(2, length_of(minima));
  std::partial_sort(minima.begin(), minima.begin() + count, minima.end());
  std::vector<Point> starts;
  for (Index i = 0; i < count; ++i) {
    starts.emplace_back(2) << std::cos(minima[i].second), std::sin(minima[i].second);
  }
  return starts;
}

// The average, its antipode and a sample of the points. Each is nudged both ways in a generic
// direction, so that symmetric data lead to both twin minima and not to the saddle between them.
std::vector<Point> sphere_starts(const MatrixRef& points, const VectorRef& weights) {
  constexpr Index kSampled = 12;
  std::vector<Point> centres;
  Point average = Point::Zero(points.cols());
  for (Index i = 0; i < points.rows(); ++i) average += weights[i] * points.row(i);
  if (average.norm() > 0) centres = {average.normalized(), -average.normalized()};
  const Index sampled = std::min(kSampled, points.rows());
  for (Index i = 0; i < sampled; ++i) centres.emplace_back(points.row(i * points.rows() / sampled));

  Random random(1);
  std::vector<Point> starts;
  for (const Point& centre : centres) {
    const Point nudge = kNudge * random.direction(centre);
    starts.emplace_back(centre + nudge);
    starts.emplace_back(centre - nudge);
  }
  return starts;
}

}  // namespace

Mean search_mean(const MatrixRef& points, const VectorRef& weights, const Execution& execution) {
  const Objective objective(points, weights);
  std::vector<Iterate> ends;
  for (const Point& start :
       points.cols() == 2 ? circle_starts(points, weights) : sphere_starts(points, weights)) {
    ends.push_back(objective.descend_from(start, execution));
  }

  const double tie = kTie * objective.weight_norm();
  const auto rank = [&](const Iterate& iterate) {
    return iterate.objective + (objective.converged(iterate) ? 0 : tie);
  };
  const Iterate& best =
      *std::min_element(ends.begin(), ends.end(),
                        [&](const Iterate& a, const Iterate& b) { return rank(a) < rank(b); });

  for (const Iterate& other : ends) {
    if (other.objective <= best.objective + tie && distance(other.point, best.point) > kDistinct) {
      throw ConvergenceError(
          "the Fréchet mean is not unique: the points are spread so symmetrically that several "
          "minimise the objective; try the extrinsic estimator, or fewer points");
    }
  }
  if (!objective.converged(best)) {
    throw ConvergenceError(
        "the Fréchet mean did not converge: with these weights the objective has no smooth "
        "minimum; try the extrinsic estimator, or extrapolate less far");
  }
  return {best.point, best.iterations, best.gradient.norm()};
}

}  // namespace spherecast::detail
