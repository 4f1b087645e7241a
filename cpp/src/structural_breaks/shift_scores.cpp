#include "structural_breaks/shift_scores.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/numbers.hpp"

namespace spherecast::detail::breaks {
namespace {

// The variance of what is unknown: far above any model's, and far from losing all digits.
constexpr double kDiffuse = 1e7;

}  // namespace

// A grid, by convention: neighbours are about as close as a hundred rows can tell apart.
std::vector<NoiseModel> noise_models(Index rows) {
  std::vector<NoiseModel> models;
  // Stationary noise about a straight line, a gentle curve or a wave.
  for (const double bend : {0.0, 300.0, 10'000.0}) {
    for (const double coefficient : {-0.4, 0.0, 0.3, 0.55, 0.75, 0.9}) {
      models.push_back({0, 0, bend / std::pow(real(rows), 3), 1, coefficient});
    }
  }
  // Random walks, under noise or bare.
  for (const double white : {30.0, 6.0, 1.0, 0.0}) models.push_back({white, 1});
  for (const double white : {1.0, 0.0}) models.push_back({white, 1, 0.02});
  for (const double coefficient : {0.4, 0.8}) models.push_back({0, 0, 0, 1, coefficient, true});
  // Smooth curves.
  for (const double white : {10.0, 0.5, 0.0}) models.push_back({white, 0, 1});
  // The textbook models, with a straight trend and one source of noise, are likelier than the rest.
  constexpr double kTextbookOdds = 6;
  for (NoiseModel& model : models) {
    if (model.white == 0 && model.slope == 0 && !model.integrated) {
      model.log_prior = std::log(kTextbookOdds);
    }
  }
  return models;
}

// The state is the level, the slope and the AR component.
ShiftScores shift_scores(const Matrix& values, const std::vector<Index>& known,
                         const NoiseModel& model) {
  const Index rows = values.rows();
  const Index width = values.cols();
  const double feed = model.integrated ? 1 : 0;
  const Eigen::Vector3d loading(1, 0, 1 - feed);
  const Eigen::Vector3d shocks(model.level, model.slope, model.ar);

  ShiftScores out;
  out.scores.setZero(rows, width);  // Until the way back, innovations over their variances.
  out.information.setZero(rows);    // Likewise, the inverses of those variances.
  out.squares.setZero(width);
  out.freedom = -2 - real(length_of(known));
  Eigen::Matrix3Xd gains = Eigen::Matrix3Xd::Zero(3, rows);
  Eigen::Matrix3Xd states = Eigen::Matrix3Xd::Zero(3, width);
  Eigen::Matrix3d covariance = kDiffuse * Eigen::Matrix3d::Identity();
  covariance(2, 2) = model.ar / (1 - model.coefficient * model.coefficient);
  double determinant = 1;
  // The transition is sparse, and so is its transpose, which carries the smoother back.
  const auto advance = [&](auto&& level, const auto& slope, auto&& ar) {
    level += slope + feed * ar;
    ar *= model.coefficient;
  };
  const auto retreat = [&](const auto& level, auto&& slope, auto&& ar) {
    slope += level;
    ar = feed * level + model.coefficient * ar;
  };
  for (Index t = 0; t < rows; ++t) {
    if (std::find(known.begin(), known.end(), t) != known.end()) covariance(0, 0) += kDiffuse;
    if (!std::isnan(values(t, 0))) {
      const Eigen::Vector3d reach = covariance * loading;
      const double precision = 1 / (loading.dot(reach) + model.white);
      const Eigen::Vector3d gain = precision * reach;
      covariance -= gain * reach.transpose();
      for (Index k = 0; k < width; ++k) {
        const double innovation = values(t, k) - states(0, k) - loading[2] * states(2, k);
        for (Index j = 0; j < 3; ++j) states(j, k) += innovation * gain[j];
        out.scores(t, k) = precision * innovation;
        out.squares[k] += precision * innovation * innovation;
      }
      gains.col(t) = gain;
      out.information[t] = precision;
      determinant /= precision;
      if (determinant > kLargestSquarable) {
        out.log_determinant += std::log(std::exchange(determinant, 1));
      }
      ++out.freedom;
    }
    for (Index k = 0; k < width; ++k) advance(states(0, k), states(1, k), states(2, k));
    for (Index j = 0; j < 3; ++j) advance(covariance(0, j), covariance(1, j), covariance(2, j));
    for (Index j = 0; j < 3; ++j) advance(covariance(j, 0), covariance(j, 1), covariance(j, 2));
    covariance.diagonal() += shocks;
  }
  out.log_determinant += std::log(determinant);

  Eigen::Matrix3Xd sums = Eigen::Matrix3Xd::Zero(3, width);
  Eigen::Matrix3d variance = Eigen::Matrix3d::Zero();
  for (Index t = rows - 1; t >= 0; --t) {
    const Eigen::Vector3d gain = gains.col(t);
    for (Index k = 0; k < width; ++k) {
      const double level = sums(0, k);
      double slope = sums(1, k);
      double ar = sums(2, k);
      retreat(level, slope, ar);
      const double error = out.scores(t, k) - gain[0] * level - gain[1] * slope - gain[2] * ar;
      out.scores(t, k) = sums(0, k) = level + error;
      sums(1, k) = slope;
      sums(2, k) = ar + loading[2] * error;
    }
    for (Index j = 0; j < 3; ++j) retreat(variance(0, j), variance(1, j), variance(2, j));
    for (Index j = 0; j < 3; ++j) retreat(variance(j, 0), variance(j, 1), variance(j, 2));
    const Eigen::Vector3d reach = variance * gain;
    const Eigen::Vector3d half = (out.information[t] + gain.dot(reach)) / 2 * loading - reach;
    variance += half * loading.transpose() + loading * half.transpose();
    out.information[t] = variance(0, 0);
  }
  return out;
}

}  // namespace spherecast::detail::breaks
