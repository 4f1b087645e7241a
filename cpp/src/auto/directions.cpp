#include "auto/directions.hpp"

#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace spherecast::detail {
namespace {

// Conventions: the directions need only be rough.
constexpr int kPowerSteps = 8;

// A direction with less of the steps' energy than this is not worth weights of its own.
constexpr double kLeastEnergy = 1e-8;

// A generous bound on the rounding error in a step.
constexpr double kStepRounding = 100 * kEpsilon;

}  // namespace

// An eigensolver would break ties by the order of the columns. A fixed number of power steps from
// a fixed mixture of the rows is a smooth function of the data alone.
Matrix principal_directions(const Matrix& series, const std::vector<Index>& rows, Index most,
                            const Execution& execution) {
  Matrix steps(length_of(rows) - 1, series.cols());
  for (Index i = 0; i < steps.rows(); ++i) {
    steps.row(i) = series.row(rows[i + 1]) - series.row(rows[i]);
  }
  const double rounding = real(steps.rows()) * kStepRounding * kStepRounding;
  const double least_energy = kLeastEnergy * steps.squaredNorm() + rounding;

  Random random(1);
  Matrix directions(most, series.cols());
  Vector scores(steps.rows());
  Index found = 0;
  for (; found < most && steps.squaredNorm() > least_energy; ++found) {
    auto direction = directions.row(found);
    for (double& score : scores) score = random.uniform() - 0.5;
    for (int step = 0; step < kPowerSteps; ++step) {
      poll(execution);
      direction.noalias() = scores.transpose() * steps;
      for (Index k = 0; k < found; ++k) {
        direction -= direction.dot(directions.row(k)) * directions.row(k);
      }
      direction.normalize();
      scores.noalias() = steps * direction.transpose();
    }
    steps.noalias() -= scores * direction;
  }
  return directions.topRows(found);
}

}  // namespace spherecast::detail
