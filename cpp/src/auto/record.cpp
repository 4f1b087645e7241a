#include "auto/record.hpp"

#include <algorithm>
#include <cmath>

#include "auto/recipe.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// A row counts (1 + age / memory)^-3, where memory is kMemory lead^kMemoryGrowth. One step ahead
// that is a half at an age of 26 rows.
constexpr double kMemory = 100;
constexpr double kMemoryGrowth = 0.3;

// Keeps rows that every member got right from taking over the loss.
constexpr double kEasyRow = 0.2;

// A member's weight is its loss to the power -kBoldness evidence^kLearning lead^-kOverlap.
// Forecasts from far back overlap, and so say less.
constexpr double kBoldness = 5;
constexpr double kLearning = 0.35;
constexpr double kOverlap = 0.25;

// A cell's weights rest on its own direction and its own lead by these parts. The remainder comes
// from all directions together, and from all leads in proportion to lead^-kShortLeadBias.
constexpr double kOwnDirection = 0.4;
constexpr double kOwnLead = 0.6;
constexpr double kShortLeadBias = 1.5;

// Differences in loss below this part of the total, or at the level of rounding, are ignored.
constexpr double kNegligible = 1e-6;
constexpr double kRounding = 1e-28;

/// Writes the squared parts of `error` along each direction, then the square of what is left.
void split(const Point& error, const Matrix& directions, PointOut squares) {
  double rest = error.squaredNorm();
  for (Index k = 0; k < directions.rows(); ++k) {
    const double part = directions.row(k).dot(error);
    squares[k] = part * part;
    rest -= part * part;
  }
  squares[directions.rows()] = std::max(rest, 0.0);
}

/// The angle between the unit vector `row` and `row` + `error`.
double angle_of(const Point& error, const PointRef& row) {
  const double outward = error.dot(row);
  return std::atan2((error - outward * row).norm(), 1 + outward);
}

/// Sums each member's `squares` at one lead into the losses. Dividing a row's squares by the
/// members' mean error there makes the loss grow like a distance, so that holidays do not rule it.
void add_losses(const std::vector<Matrix>& squares, Index lead, const Vector& counts,
                Record& record) {
  const Index cells = squares.front().cols() / kLeadCount;
  Vector hardness = Vector::Zero(counts.size());
  for (const Matrix& member : squares) {
    hardness += member.middleCols(lead * cells, cells).rowwise().sum().cwiseSqrt();
  }
  record.evidence[lead] = counts.sum();
  if (record.evidence[lead] == 0) return;
  const double least = kEasyRow * hardness.dot(counts) / counts.sum() + std::sqrt(kRounding);
  const Vector weights = counts.array() / (hardness.array() + least);
  for (Index member = 0; member < length_of(squares); ++member) {
    record.losses[member].row(lead) =
        weights.transpose() * squares[member].middleCols(lead * cells, cells) / weights.sum();
  }
}

/// The log of a member's weight in each cell, but for a constant.
Matrix merit_of(const Matrix& losses, const Vector& evidence) {
  Matrix merit(losses.rows(), losses.cols());
  Point pooled = Point::Zero(losses.cols());
  double pooled_parts = 0;
  for (Index lead = 0; lead < kLeadCount; ++lead) {
    const double steps = real(kLeads.at(lead));
    if (lead > 0 && evidence[lead] < steps) {
      merit.row(lead) = merit.row(lead - 1);  // Too few forecasts from so far back.
    } else {
      const double total = losses.row(lead).sum() + kRounding;
      const auto own = (losses.row(lead).array() + kNegligible * total).log();
      const double power =
          kBoldness * std::pow(evidence[lead], kLearning) * std::pow(steps, -kOverlap);
      merit.row(lead) = -power * (kOwnDirection * own + (1 - kOwnDirection) * std::log(total));
    }
    const double part = std::pow(steps, -kShortLeadBias);
    pooled += part * merit.row(lead);
    pooled_parts += part;
  }
  return (kOwnLead * merit).rowwise() + (1 - kOwnLead) / pooled_parts * pooled;
}

}  // namespace

Record keep_record(Ensemble& ensemble, const Matrix& series, const std::vector<Index>& targets,
                   Index earliest, const Matrix& directions, const Execution& execution) {
  const Index members = length_of(ensemble.filters);
  const Index count = length_of(targets);
  const Index cells = directions.rows() + 1;
  std::vector<Index> slots(series.rows() - targets.front(), -1);
  for (Index i = 0; i < count; ++i) slots[targets[i] - targets.front()] = i;

  std::vector<Matrix> squares(members, Matrix::Zero(count, kLeadCount * cells));
  std::vector<Point> scratch(members, Point(series.cols()));
  Matrix angles = Matrix::Zero(members, count);
  std::vector<Matrix> loadings;
  loadings.reserve(members);
  for (const Filter& filter : ensemble.filters) {
    loadings.push_back(filter.loadings(kLeads.back(), kInfinity));
  }
  const auto score = [&](Index member, Index row, const MatrixRef& waves) {
    Point& error = scratch[member];
    for (Index lead = 0; lead < kLeadCount; ++lead) {
      const Index steps = kLeads.at(lead);
      const Index target = row + steps;
      if (target < targets.front() || target >= series.rows() || is_gap(series, target)) continue;
      const Index slot = slots[target - targets.front()];
      ensemble.filters[member].predict(loadings[member].row(steps - 1), waves.row(steps), error);
      error -= series.row(target);
      split(error, directions, squares[member].row(slot).segment(lead * cells, cells));
      if (lead == 0) angles(member, slot) = angle_of(error, series.row(target));
    }
  };
  ensemble.run(series, std::max(earliest, targets.front() - kLeads.back()), execution);
  ensemble.run(series, series.rows(), execution, score);

  Record record{std::vector<Matrix>(members, Matrix::Zero(kLeadCount, cells)), Vector(kLeadCount),
                Vector()};
  for (Index lead = 0; lead < kLeadCount; ++lead) {
    const double memory = kMemory * std::pow(real(kLeads.at(lead)), kMemoryGrowth);
    Vector counts = Vector::Zero(count);
    for (Index i = 0; i < count; ++i) {
      if (targets[i] - kLeads.at(lead) < earliest) continue;
      counts[i] = std::pow(1 + real(count - 1 - i) / memory, -3);
    }
    add_losses(squares, lead, counts, record);
    if (lead == 0) record.errors = angles * counts / counts.sum();
  }
  return record;
}

std::vector<Matrix> earned_weights(const Record& record, const VectorRef& favours) {
  std::vector<Matrix> weights;
  weights.reserve(record.losses.size());
  Matrix best = Matrix::Constant(kLeadCount, record.losses.front().cols(), -kInfinity);
  for (Index member = 0; member < favours.size(); ++member) {
    weights.emplace_back(merit_of(record.losses[member], record.evidence).array() +
                         favours[member]);
    best = best.cwiseMax(weights.back());
  }
  for (Matrix& member : weights) member = (member - best).array().exp();
  normalise_weights(weights);
  return weights;
}

void normalise_weights(std::vector<Matrix>& weights) {
  Matrix total = Matrix::Zero(weights.front().rows(), weights.front().cols());
  for (const Matrix& member : weights) total += member;
  for (Matrix& member : weights) member.array() /= total.array();
}

}  // namespace spherecast::detail
