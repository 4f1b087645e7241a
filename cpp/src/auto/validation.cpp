#include "auto/validation.hpp"

#include <algorithm>
#include <cmath>

#include "sphere/geometry.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// These four are empirical, on the series that docs/accuracy.md names.

// A row discounts (1 + age / memory)^-kDiscountPower, where memory is kMemory lead^kMemoryGrowth.
// One step ahead that is a half at an age of 26 rows.
constexpr double kMemory = 100;
constexpr double kMemoryGrowth = 0.3;
constexpr double kDiscountPower = 3;

// Added to a row's scale, as a part of the mean scale, so that rows which every member got right do
// not take over the loss.
constexpr double kScaleFloor = 0.2;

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

}  // namespace

double discount_of(Index age, Index lead) {
  const double memory = kMemory * std::pow(real(lead), kMemoryGrowth);
  return std::pow(1 + real(age) / memory, -kDiscountPower);
}

// Dividing a row's squares by the members' mean error there makes the loss grow like a distance, so
// that holidays do not rule it.
void add_losses(const std::vector<Matrix>& squares, Index lead, const Vector& discounts,
                Validation& validation) {
  const Index cells = validation.losses.front().cols();
  Vector scales = Vector::Zero(discounts.size());
  for (const Matrix& member : squares) {
    scales += member.middleCols(lead * cells, cells).rowwise().sum().cwiseSqrt();
  }
  validation.sample_sizes[lead] = discounts.sum();
  if (validation.sample_sizes[lead] == 0) return;
  const double least =
      kScaleFloor * scales.dot(discounts) / discounts.sum() + std::sqrt(kRoundingLoss);
  const Vector weights = discounts.array() / (scales.array() + least);
  for (Index member = 0; member < length_of(squares); ++member) {
    validation.losses[member].row(lead) =
        weights.transpose() * squares[member].middleCols(lead * cells, cells) / weights.sum();
  }
}

Validation validate(const Plan& plan, Ensemble& ensemble, const Matrix& series,
                    const std::vector<Index>& targets, Index earliest, bool flat,
                    const Execution& execution) {
  const std::vector<Index>& leads = plan.settings.leads;
  const Index lead_count = length_of(leads);
  const Index members = length_of(ensemble.filters);
  const Index count = length_of(targets);
  const Index cells = plan.directions.rows() + 1;
  std::vector<Index> slots(series.rows() - targets.front(), -1);
  for (Index i = 0; i < count; ++i) slots[targets[i] - targets.front()] = i;

  std::vector<Matrix> squares(members, Matrix::Zero(count, lead_count * cells));
  std::vector<Point> scratch(members, Point(series.cols()));
  Matrix angles = Matrix::Zero(members, count);
  std::vector<Matrix> loadings;
  loadings.reserve(members);
  for (const KalmanFilter& filter : ensemble.filters) {
    loadings.push_back(filter.representation().forecast_loadings(leads.back() + 1, kInfinity));
  }
  const auto score = [&](Index member, Index row, const MatrixRef& design) {
    Point& error = scratch[member];
    for (Index lead = 0; lead < lead_count; ++lead) {
      const Index steps = leads[lead];
      const Index target = row + steps;
      if (target < targets.front() || target >= series.rows() || is_gap(series, target)) continue;
      const Index slot = slots[target - targets.front()];
      const KalmanFilter& filter = ensemble.filters[member];
      const auto at_step = loadings[member].row(steps - 1);
      if (const double offset = plan.details[target].offset; offset != 0) {
        filter.forecast(at_step + offset * (loadings[member].row(steps) - at_step),
                        design.row(steps), error);
      } else {
        filter.forecast(at_step, design.row(steps), error);
      }
      error -= series.row(target);
      split(error, plan.directions, squares[member].row(slot).segment(lead * cells, cells));
      if (lead == 0) {
        angles(member, slot) = flat ? error.norm() : angle_of(error, series.row(target));
      }
    }
  };
  ensemble.run(series, std::max(earliest, targets.front() - leads.back()), execution);
  ensemble.run(series, series.rows(), execution, score);

  Validation validation{std::vector<Matrix>(members, Matrix::Zero(lead_count, cells)),
                        Vector(lead_count), Vector()};
  for (Index lead = 0; lead < lead_count; ++lead) {
    Vector discounts = Vector::Zero(count);
    for (Index i = 0; i < count; ++i) {
      if (targets[i] - leads[lead] < earliest) continue;
      discounts[i] =
          discount_of(count - 1 - i, leads[lead]) / (1 + plan.details[targets[i]].extra_noise);
    }
    add_losses(squares, lead, discounts, validation);
    if (lead == 0) validation.errors = angles * discounts / discounts.sum();
  }
  return validation;
}

}  // namespace spherecast::detail
