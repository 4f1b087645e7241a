// Radii, bounds and sample paths from a model's errors.
#include <algorithm>
#include <cmath>

#include "assessment/bounds.hpp"
#include "assessment/error_model.hpp"
#include "sphere/checks.hpp"
#include "spherecast/intervals.hpp"
#include "support/numbers.hpp"
#include "support/ordering.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace spherecast {

using detail::real;

Uncertainty::Uncertainty(const FittedModel& model, const Execution& execution)
    : errors_(std::make_shared<detail::ErrorModel>(model, execution)),
      last_row_(detail::last_present(model.series(), model.series().rows())),
      rows_(model.series().rows()) {}

Uncertainty Uncertainty::moved_to(const FittedModel& model) const {
  Uncertainty moved = *this;
  moved.rows_ = model.series().rows();
  moved.last_row_ = detail::last_present(model.series(), moved.rows_);
  return moved;
}

Notes Uncertainty::notes() const { return errors_->rolling().notes; }

void Uncertainty::require_forecast(const MatrixRef& mean) const {
  detail::require(mean.cols() == errors_->anchor().size(), "the forecast has ", mean.cols(),
                  " coordinates and the model has ", errors_->anchor().size());
  detail::require_finite(mean, "the forecast");
}

Vector Uncertainty::radius(Index horizon, double level) const {
  detail::require(horizon >= 1 && horizon <= kMaxHorizon, "the horizon is ", horizon,
                  "; give a number of steps from 1 to ", kMaxHorizon);
  const Vector sizes = errors_->radii(Vector::Constant(1, level)).transpose();
  return Vector::NullaryExpr(horizon, [&](Index step) {
    return std::min(detail::kPi, errors_->interpolate(sizes, rows_ - last_row_ + step));
  });
}

Bounds Uncertainty::bounds(const MatrixRef& mean, const Embedding& embedding, double level,
                           const Execution& execution) const {
  require_forecast(mean);
  if (mean.rows() == 0) return {embedding.from_sphere(mean), embedding.from_sphere(mean)};
  return detail::bounds_of(*errors_, {mean, rows_, rows_ - last_row_}, embedding, level, execution);
}

// Each path's error follows an autoregression on resampled errors. Mixing thins their tails, so at
// each step the lengths are put back, rank for rank, to those that `radius` describes.
Matrix Uncertainty::paths(const MatrixRef& mean, Index count, std::uint64_t seed,
                          const Execution& execution) const {
  constexpr Index kMostPaths = 1'000'000;
  require_forecast(mean);
  detail::require(
      count >= 1 && count <= kMostPaths && real(count) * real(mean.size()) <= kMaxForecastCells,
      "cannot draw ", count, " paths; give from 1 to ", kMostPaths, ", with at most ",
      kMaxForecastCells, " values");
  detail::Random random(seed);
  Matrix out(count * mean.rows(), mean.cols());
  Matrix states = Matrix::Zero(count, mean.cols());
  const Matrix tangents = errors_->tangents(detail::length_of(errors_->rolling().cases));

  Vector levels(count);
  for (Index rank = 0; rank < count; ++rank) {
    // A stratified draw, whose margins keep the level inside (0, 100).
    constexpr double kMargin = 0.001;
    constexpr double kWidth = 0.998;
    levels[rank] = 100 * (real(rank) + kMargin + kWidth * random.uniform()) / real(count);
  }
  const Matrix sizes = errors_->radii(levels);

  for (Index step = 0; step < mean.rows(); ++step) {
    detail::poll(execution);
    const Index lead = rows_ - last_row_ + step;
    const auto [first, end] = errors_->pool(errors_->position_of(lead));
    const double kept = step == 0 ? 0 : errors_->persistence(lead);
    for (Index path = 0; path < count; ++path) {
      const double fresh = std::copysign(std::sqrt(1 - kept * kept), random.uniform() - 0.5);
      states.row(path) =
          kept * states.row(path) + fresh * tangents.row(first + random.below(end - first));
    }

    const std::vector<Index> ranked = detail::ascending_order(states.rowwise().norm());
    for (Index rank = 0; rank < count; ++rank) {
      auto point = out.row(ranked[rank] * mean.rows() + step);
      point = errors_->interpolate(sizes.row(rank), lead) * states.row(ranked[rank]).normalized();
      errors_->displace(mean.row(step), point);
    }
  }
  return out;
}

}  // namespace spherecast
