#include "auto/validation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// These three are empirical, on the series that docs/accuracy.md names.

// A row discounts (1 + age / memory)^-3, where memory is kMemory lead^kMemoryGrowth. One step ahead
// that is a half at an age of 26 rows.
constexpr double kMemory = 100;
constexpr double kMemoryGrowth = 0.3;

// Added to a row's scale, as a part of the mean scale, so that rows which every member got right do
// not take over the loss.
constexpr double kScaleFloor = 0.2;

// The outcomes of a block of rows are gathered once for all members, and take about this many
// values. Results do not depend on it.
constexpr Index kGatheredCells = 100'000;

/// The angle between a unit vector and its sum with an error, of which the part `outward` lies
/// along it.
double angle_of(double squared_error, double outward) {
  const double across = std::sqrt(std::max(0.0, squared_error - outward * outward));
  return outward > -1 ? std::atan(across / (1 + outward)) : std::atan2(across, 1 + outward);
}

}  // namespace

Vector discounts_of(Index count, Index lead, double memory) {
  memory *= kMemory * std::pow(real(lead), kMemoryGrowth);
  return Vector::NullaryExpr(count, [&](Index i) {
    const double root = memory / (memory + real(count - 1 - i));
    return root * root * root;
  });
}

LeadScores::LeadScores(Index forecasters, Index outcomes, Index cells)
    : squares(forecasters, Matrix::Zero(outcomes, cells)),
      precisions(Vector::Zero(outcomes)),
      scales(Vector::Zero(outcomes)) {}

void LeadScores::measure(Index first, Index end) {
  auto some = scales.segment(first, end - first);
  Vector totals(some.size());
  some.setZero();
  for (const Matrix& own : squares) {
    totals = own.middleRows(first, end - first).rowwise().sum();
    some += totals.cwiseSqrt();
  }
}

// Dividing an outcome's squares by its scale makes the loss grow like a distance, so that holidays
// do not rule it.
Validation validation_of(const std::vector<LeadScores>& scores, const std::vector<Index>& leads,
                         Index end, double memory) {
  const std::vector<Matrix>& first_lead = scores.front().squares;
  Validation validation{
      std::vector<Matrix>(first_lead.size(), Matrix::Zero(length_of(leads), first_lead[0].cols())),
      Vector(length_of(leads))};
  const Index count = std::min(end, kValidationRows);
  for (Index lead = 0; lead < length_of(leads); ++lead) {
    const LeadScores& own = scores[lead];
    const auto scales = own.scales.segment(end - count, count);
    Vector weights = discounts_of(count, leads[lead], memory)
                         .cwiseProduct(own.precisions.segment(end - count, count));
    const double size = validation.sample_sizes[lead] = weights.sum();
    if (size == 0) continue;
    const double least = kScaleFloor * scales.dot(weights) / size + std::sqrt(kRoundingLoss);
    weights.array() /= scales.array() + least;
    weights /= weights.sum();
    for (Index i = 0; i < length_of(own.squares); ++i) {
      validation.losses[i].row(lead).noalias() =
          weights.transpose() * own.squares[i].middleRows(end - count, count);
    }
  }
  return validation;
}

Scorecard::Scorecard(const Plan& plan, std::vector<Index> targets, Index earliest, bool flat)
    : leads_(plan.settings.leads),
      axes_(padded_zeros(plan.directions.cols(), plan.directions.rows())),
      directions_(plan.directions.rows()),
      targets_(std::move(targets)),
      earliest_(earliest),
      flat_(flat),
      distances_(Matrix::Zero(length_of(plan.members), length_of(targets_))) {
  axes_.leftCols(directions_) = plan.directions.transpose();
  for (const Index lead : leads_) {
    LeadScores& scores =
        scores_.emplace_back(distances_.rows(), distances_.cols(), directions_ + 1);
    for (Index i = slot_of(earliest + lead); i < length_of(targets_); ++i) {
      scores.precisions[i] = 1 / (1 + plan.details[targets_[i]].extra_noise);
    }
  }
}

Index Scorecard::slot_of(Index row) const {
  return std::lower_bound(targets_.begin(), targets_.end(), row) - targets_.begin();
}

void Scorecard::run(Ensemble& ensemble, const Matrix& series, Index end,
                    const Execution& execution) {
  const Index first_slot = slot_of(ensemble.position);
  const Index first = std::max(earliest_, targets_.front() - leads_.back());
  ensemble.run(series, std::min(first, end), execution);
  const Index block = std::max<Index>(1, kGatheredCells / (length_of(leads_) * series.cols()));
  while (ensemble.position < end) {
    score_block(ensemble, series, std::min(end, ensemble.position + block), execution);
  }
  for (LeadScores& scores : scores_) scores.measure(first_slot, slot_of(end));
}

void Scorecard::score_block(Ensemble& ensemble, const Matrix& series, Index end,
                            const Execution& execution) {
  const Index first = ensemble.position;
  const Index leads = length_of(leads_);
  const Index dimension = series.cols();

  // Each of these has a row for each lead of each row of the block.
  const Matrix terms = ensemble.design(first, end - first + leads_.back());
  Matrix designs((end - first) * leads, terms.cols());
  Matrix negated = padded_zeros(designs.rows(), dimension);
  std::vector<Index> slots(designs.rows(), -1);
  Vector offsets = Vector::Zero(designs.rows());
  for (Index i = 0; i < designs.rows(); ++i) {
    const Index target = first + i / leads + leads_[i % leads];
    designs.row(i) = terms.row(target - first);
    const Index slot = slot_of(target);
    if (slot == length_of(targets_) || targets_[slot] != target) continue;
    slots[i] = slot;
    negated.row(i).head(dimension) = -series.row(target);
    offsets[i] = ensemble.details[target].offset;
  }
  const bool on_time = offsets.isZero(0);

  struct Scratch {
    Matrix loadings;  // At the leads.
    Matrix slopes;    // Their change over the next step.
    Matrix errors;
    Matrix along;
  };
  std::vector<Scratch> scratches;
  scratches.reserve(ensemble.filters.size());
  for (const KalmanFilter& filter : ensemble.filters) {
    const Matrix all = filter.representation().forecast_loadings(leads_.back() + 1, kInfinity);
    Scratch& own = scratches.emplace_back(
        Scratch{Matrix(leads, all.cols()), Matrix(leads, all.cols()),
                padded_zeros(leads, dimension), padded_zeros(leads, directions_)});
    for (Index lead = 0; lead < leads; ++lead) {
      own.loadings.row(lead) = all.row(leads_[lead] - 1);
      own.slopes.row(lead) = all.row(leads_[lead]) - own.loadings.row(lead);
    }
  }

  const kernels::KernelSet& kernels = kernels_for(execution);
  ensemble.run(series, end, execution, [&](Index member, Index row) {
    Scratch& own = scratches[member];
    const Index at = (row - first) * leads;
    Matrix delayed;
    if (!on_time) delayed = own.loadings + offsets.segment(at, leads).asDiagonal() * own.slopes;
    std::copy_n(&negated(at, 0), own.errors.size(), own.errors.data());
    ensemble.filters[member].add_forecasts(panel_of(on_time ? own.loadings : delayed),
                                           panel_of(designs.middleRows(at, leads)), own.errors);
    own.along.setZero();
    kernels.add_mixtures(panel_of(own.errors.leftCols(dimension)),
                         panel_of(axes_.leftCols(directions_)), own.along.data(), own.along.cols());
    for (Index lead = 0; lead < leads; ++lead) {
      const Index slot = slots[at + lead];
      if (slot < 0) continue;
      const auto error = own.errors.row(lead).head(dimension);
      double* const squares = &scores_[lead].squares[member](slot, 0);
      const double total = error.squaredNorm();
      double along = 0;
      for (Index k = 0; k < directions_; ++k) {
        along += squares[k] = own.along(lead, k) * own.along(lead, k);
      }
      squares[directions_] = std::max(total - along, 0.0);
      if (lead > 0) continue;
      distances_(member, slot) =
          flat_ ? std::sqrt(total) : angle_of(total, error.dot(series.row(row + 1)));
    }
  });
}

std::vector<Index> Scorecard::scored_rows() const {
  return {targets_.begin() + slot_of(earliest_ + 1), targets_.end()};
}

Validation Scorecard::validation(Index end, double memory) const {
  return validation_of(scores_, leads_, slot_of(end), memory);
}

Vector Scorecard::errors() const {
  const Vector weights = discounts_of(distances_.cols(), 1).cwiseProduct(scores_[0].precisions);
  return distances_ * weights / weights.sum();
}

}  // namespace spherecast::detail
