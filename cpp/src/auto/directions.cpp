#include "auto/directions.hpp"

#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace spherecast::detail {
namespace {

constexpr int kPowerSteps = 8;

// A direction with less of the steps' energy than this is not worth weights of its own.
constexpr double kFaintest = 1e-8;

}  // namespace

// An eigensolver would break ties by the order of the columns. A fixed number of power steps from
// a fixed mixture of the rows is a smooth function of the data alone.
Matrix main_directions(const Matrix& series, const std::vector<Index>& rows, Index most,
                       const Execution& execution) {
  Matrix steps(length_of(rows) - 1, series.cols());
  for (Index i = 0; i < steps.rows(); ++i) {
    steps.row(i) = series.row(rows[i + 1]) - series.row(rows[i]);
  }
  const double rounding = real(steps.rows()) * (100 * kEpsilon) * (100 * kEpsilon);
  const double faintest = kFaintest * steps.squaredNorm() + rounding;

  Random random(1);
  Matrix directions(most, series.cols());
  Vector scores(steps.rows());
  Index found = 0;
  for (; found < most && steps.squaredNorm() > faintest; ++found) {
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
