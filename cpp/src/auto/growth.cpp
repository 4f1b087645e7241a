#include "auto/growth.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// These are part of algorithm 2. The least count comes from validation/growth.py, and the others
// are conventions.

// Shares without a sample size count as this large a sample, and none as more than the second.
constexpr double kAssumedSize = 1e4;
constexpr double kLargestSize = 1e9;

// A part of which less than this count is expected starts afresh, with this variance.
constexpr double kLeastCount = 0.02;
constexpr double kNewLevelVariance = 2;

constexpr int kMostNewtonSteps = 30;

}  // namespace

// Each kind comes at four speeds, since a takeover may last ten rows or two hundred. The values are
// near the best of the search in validation/growth.py.
std::vector<GrowthModel> growth_models() {
  std::vector<GrowthModel> models;
  for (const double rows : {1.0, 2.5, 7.0, 20.0}) {
    const double slower = std::pow(rows, -1.5);
    models.push_back({0.15, 0.2 * slower, 1 / rows, std::pow(0.9, 1 / rows)});
    models.push_back({0.03, 0.07 * slower, 1 / rows, std::pow(0.97, 1 / rows)});
  }
  return models;
}

GrowthFilter::GrowthFilter(const GrowthModel& model, const Matrix& series, const Vector& sizes,
                           Index first)
    : model_(model), series_(&series), sizes_(&sizes), position_(first) {}

void GrowthFilter::run(Index origin) {
  for (; position_ < origin; ++position_) {
    if (rows_read_ > 0) predict();
    if (!is_gap(*series_, position_)) update(position_);
  }
}

void GrowthFilter::predict() {
  const double damping = model_.damping;
  slope_ *= damping;
  slope_variance_ *= damping * damping;
  covariance_ *= damping;
  level_ += slope_;
  level_variance_ += 2 * covariance_ + slope_variance_;
  covariance_ += slope_variance_;
  slope_variance_ += model_.slope_change * model_.slope_change;
}

void GrowthFilter::update(Index row) {
  const bool sized = sizes_->size() > 0 && !std::isnan((*sizes_)[row]);
  const double size = sized ? std::clamp((*sizes_)[row], 1.0, kLargestSize) : kAssumedSize;
  const auto roots = series_->row(row).transpose().array();
  const double new_slope_variance = model_.new_slope * model_.new_slope;
  if (rows_read_++ == 0) {
    level_ = (roots.square() + kLeastCount / size).log();
    slope_ = covariance_ = Eigen::ArrayXd::Zero(roots.size());
    level_variance_ = slope_ + kNewLevelVariance;
    slope_variance_ = slope_ + new_slope_variance;
  }
  level_ -= level_.maxCoeff();
  level_ -= std::log(level_.exp().sum());
  const double least = std::log(kLeastCount / std::max(size, usual_size_));
  usual_size_ = std::max(size, usual_size_ / 2);
  for (Index part = 0; part < level_.size(); ++part) {
    if (level_[part] < least) {
      level_[part] = least;
      slope_[part] = covariance_[part] = 0;
      level_variance_[part] = kNewLevelVariance;
      slope_variance_[part] = new_slope_variance;
    }
    // Laplace's approximation. Newton's method converges from above, where it starts.
    const double count = size * roots[part] * roots[part];
    const double variance = level_variance_[part] + model_.noise * model_.noise;
    double mode = std::max(level_[part], std::log(count / size + kSmallestSquarable));
    double expected = size * std::exp(mode);
    for (int iteration = 0; iteration < kMostNewtonSteps; ++iteration) {
      const double step =
          (mode - level_[part] - variance * (count - expected)) / (1 + variance * expected);
      mode -= step;
      expected = size * std::exp(mode);
      if (step < 1e-6) break;
    }
    const double score = (mode - level_[part]) / variance;
    const double precision = expected / (1 + variance * expected);
    level_[part] += level_variance_[part] * score;
    slope_[part] += covariance_[part] * score;
    slope_variance_[part] -= covariance_[part] * covariance_[part] * precision;
    const double kept = 1 - level_variance_[part] * precision;
    covariance_[part] *= kept;
    level_variance_[part] *= kept;
  }
}

Matrix GrowthFilter::forecast(const std::vector<Index>& steps) const {
  const double damping = model_.damping;
  Matrix points(length_of(steps), level_.size());
  for (Index i = 0; i < points.rows(); ++i) {
    const double travelled = damping * (1 - std::pow(damping, real(steps[i]))) / (1 - damping);
    const Eigen::ArrayXd logs = level_ + travelled * slope_;
    points.row(i) = ((logs - logs.maxCoeff()) / 2).exp().matrix().normalized();
  }
  return points;
}

}  // namespace spherecast::detail
