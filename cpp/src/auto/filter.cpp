#include "auto/filter.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "regression/harmonics.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

constexpr double kUnknownLevel = 1e6;   // A prior variance that the first row overrules.
constexpr double kStillLearning = 300;  // A forecast variance that says nothing about the noise.
constexpr Index kErrorMemory = 30;      // Rows over which the typical error is averaged.

}  // namespace

Matrix waves_at(const std::vector<Season>& seasons, Index first, Index count) {
  return harmonic_basis(seasons, first, count).rightCols(harmonic_terms(seasons) - 1);
}

Filter::Filter(Dynamics dynamics, const std::vector<Season>& seasons, const PointRef& first)
    : dynamics_(std::move(dynamics)) {
  const auto order = length_of(dynamics_.autoregression);
  if (dynamics_.slope > 0) slope_ = trend_size_++;
  if (dynamics_.drift > 0) drift_ = trend_size_++;
  if (order > 0) transient_ = std::exchange(trend_size_, trend_size_ + order);
  const Index size = trend_size_ + (dynamics_.season > 0 ? harmonic_terms(seasons) - 1 : 0);

  table_.setZero(size, size + first.size());
  table_.row(0).tail(first.size()) = first;
  work_.setZero(table_.cols());
  shocks_.setZero(size);
  const auto believe = [this](Index state, double prior, double shock) {
    table_(state, state) = prior;
    shocks_[state] = shock;
  };
  believe(0, kUnknownLevel, dynamics_.level);
  if (slope_ > 0) {
    believe(slope_, dynamics_.slope / (1 - dynamics_.damping * dynamics_.damping), dynamics_.slope);
  }
  if (drift_ > 0) believe(drift_, dynamics_.drift, 0);
  const double spread = dynamics_.transient * stationary_variance(dynamics_.autoregression);
  for (Index lag = 0; lag < order; ++lag) {
    believe(transient_ + lag, spread, lag == 0 ? dynamics_.transient : 0);
  }
  if (size == trend_size_) return;
  Index state = trend_size_;
  for (const Season& season : seasons) {
    for (Index wave = 0; wave < 2 * season.harmonics; ++wave) {
      const Index harmonic = wave / 2 + 1;
      const double part = std::pow(real(harmonic), -dynamics_.smoothness);
      believe(state++, part * dynamics_.season, part * dynamics_.season_change / season.period);
    }
  }
}

/// Applies the transition to each column of `states`.
template <typename States>
void Filter::advance(States&& states) const {
  if (slope_ > 0) {
    states.row(slope_) *= dynamics_.damping;
    states.row(0) += states.row(slope_);
  }
  if (drift_ > 0) states.row(0) += states.row(drift_);
  if (transient_ == 0) return;
  const std::vector<double>& coefficients = dynamics_.autoregression;
  if (coefficients.size() == 1) {
    states.row(transient_) *= coefficients[0];
    return;
  }
  for (Index column = 0; column < states.cols(); ++column) {
    double next = 0;
    for (Index state = trend_size_ - 1; state >= transient_; --state) {
      next += coefficients[state - transient_] * states(state, column);
      states(state, column) = state > transient_ ? states(state - 1, column) : next;
    }
  }
}

void Filter::step() {
  advance(table_);
  advance(table_.leftCols(table_.rows()).transpose());
  table_.diagonal() += shocks_;
}

/// Huber's weight for a standardised error. The error counts towards the typical one first, so a
/// break after a stretch with no noise at all is still followed.
double Filter::trust(double error, double variance) {
  if (variance > kStillLearning) return 1;
  errors_seen_ = std::min(errors_seen_ + 1, kErrorMemory);
  typical_error_ += (error - typical_error_) / real(errors_seen_);
  const double limit = dynamics_.outlier * typical_error_;
  return error > limit ? limit / error : 1;
}

void Filter::observe(const PointRef& row, const PointRef& waves) {
  const Index size = table_.rows();
  const Index seasonal = size - trend_size_;
  const auto used_waves = waves.head(seasonal);

  // The covariance of each state with the row, beside the forecast less the row.
  work_ = table_.row(0);
  work_.tail(columns()) -= row;
  if (transient_ > 0) work_ += table_.row(transient_);
  if (seasonal > 0) work_.noalias() += used_waves * table_.bottomRows(seasonal);
  const double variance = dynamics_.noise + work_[0] + (transient_ > 0 ? work_[transient_] : 0) +
                          work_.segment(trend_size_, seasonal).dot(used_waves);

  // Scaling both factors alike keeps the covariance exactly symmetric.
  const double weight = trust(work_.tail(columns()).norm() / std::sqrt(variance), variance);
  work_ *= std::sqrt(weight / variance);
  for (Index state = 0; state < size; ++state) table_.row(state) -= work_[state] * work_;
  root_trust_ = std::sqrt(weight);
}

Matrix Filter::loadings(Index horizon, double reach) const {
  Matrix result = Matrix::Zero(horizon, trend_size_);
  Matrix paths = Matrix::Identity(trend_size_, trend_size_);
  Point level = paths.row(0);
  for (Index h = 0; h < horizon; ++h) {
    paths.row(0).setZero();  // So that the step leaves the level's increment there.
    advance(paths);
    level += std::exp(std::min(0.0, 1 - real(h + 1) / reach)) * paths.row(0);
    result.row(h) = level;
    if (transient_ > 0) result.row(h) += paths.row(transient_);
  }
  return result;
}

void Filter::predict(const PointRef& loadings, const PointRef& waves, PointOut forecast) const {
  forecast = table_.row(0).tail(columns());
  for (Index state = 1; state < trend_size_; ++state) {
    forecast += loadings[state] * table_.row(state).tail(columns());
  }
  if (table_.rows() > trend_size_) forecast.noalias() += waves * season();
}

}  // namespace spherecast::detail
