#include "amounts/joint_embedding.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// Conventions, on which saved fits depend.

// A usual total is the mean of this many that are not 0.
constexpr Index kUsualRows = 50;

// This part of it is added before the logarithm, so that a total may be 0.
constexpr double kAddedTotal = 0.01;

// A forecast stops at this logarithm, a factor of 1e13 from the usual total.
constexpr double kLargestLog = 30;

constexpr double kPatchRadius = 1e-3;

}  // namespace

JointEmbedding::JointEmbedding(const Vector& totals) {
  Index count = 0;
  for (Index row = totals.size() - 1; row >= 0 && count < kUsualRows; --row) {
    if (totals[row] > 0) usual_ += (totals[row] - usual_) / real(++count);
  }
  require(usual_ > 0 && !totals.array().isInf().any(),
          "the totals are all 0, or too large to add up; give the amounts in other units");
}

double JointEmbedding::log_of(double total) const { return std::log(total / usual_ + kAddedTotal); }

double JointEmbedding::total_of(double log) const {
  return usual_ * std::max(0.0, std::exp(std::min(log, kLargestLog)) - kAddedTotal);
}

Point JointEmbedding::point_of(const PointRef& parts, double total) const {
  Point point(parts.size() + 2);
  point << (parts / parts.sum()).cwiseSqrt(), log_of(total) / 2, 1 / kPatchRadius;
  return point.normalized();
}

std::optional<Range> JointEmbedding::range(Index /*column*/) const { return Range{0, kInfinity}; }

void JointEmbedding::require_columns(Index columns) const {
  require(columns >= 3, "amounts need at least 2 columns and their total, not ", columns);
}

void JointEmbedding::lift(const PointRef& values, Index row, RowOut point) const {
  const auto parts = values.head(values.size() - 1);
  if (parts.minCoeff() < 0 || parts.sum() == 0) {
    throw CellError(row, CellError::kWholeRow, "the amounts have no shares; give positive ones");
  }
  point = point_of(parts, parts.sum());
}

void JointEmbedding::lower(const PointRef& point, RowOut values) const {
  const Index parts = values.size() - 1;
  auto amounts = values.head(parts);
  amounts = point.head(parts).cwiseMax(0).cwiseAbs2();
  if (amounts.isZero(0)) amounts.setOnes();
  values[parts] = total_of(2 * point[parts] / (point[parts + 1] * kPatchRadius));
  amounts = amounts / std::accumulate(amounts.begin(), amounts.end(), 0.0) * values[parts];
}

}  // namespace spherecast::detail
