#include "auto/scale.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// A convention, and part of algorithm 2: what is added to a share, as a part of the mean share.
constexpr double kAddedShare = 0.05;

}  // namespace

Matrix Scale::from_points(Matrix points) const {
  if (logarithmic_) {
    points = (points.array().square() + kAddedShare / real(points.cols())).log();
    points.colwise() -= Vector(points.rowwise().mean());
  } else if (rare_ > 0) {
    const double knot = std::sqrt(rare_);
    for (double& root : points.reshaped()) {
      if (root < knot) root = (root * root + rare_) / (2 * knot);
    }
  }
  return points;
}

Matrix Scale::to_vectors(Matrix values) const {
  if (logarithmic_) {
    for (auto row : values.rowwise()) {
      row = (row.array() - row.maxCoeff()).exp();
      row *= (1 + kAddedShare) / row.sum();
      row = (row.array() - kAddedShare / real(row.size())).max(0.0).sqrt();
    }
  } else if (rare_ > 0) {
    const double knot = std::sqrt(rare_);
    for (double& value : values.reshaped()) {
      if (value < knot) value = std::sqrt(std::max(0.0, 2 * knot * value - rare_));
    }
  }
  return values;
}

}  // namespace spherecast::detail
