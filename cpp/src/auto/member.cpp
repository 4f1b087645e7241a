#include "auto/member.hpp"

#include <cmath>

#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

/// In the order of the Fourier terms.
std::vector<RandomWalk> seasonal_coefficients(const Member& member,
                                              const std::vector<Season>& seasons) {
  std::vector<RandomWalk> coefficients;
  for (const Season& season : seasons) {
    for (Index harmonic = 1; harmonic <= season.harmonics; ++harmonic) {
      const double part = std::pow(real(harmonic), -member.smoothness);
      const RandomWalk walk{part * member.season, part * member.season_change / season.period};
      coefficients.insert(coefficients.end(), {walk, walk});
    }
  }
  return coefficients;
}

}  // namespace

StructuralModel model_of(const Member& member, const std::vector<Season>& seasons,
                         const Settings& settings) {
  StructuralModel model;
  model.noise_variance = member.noise;
  model.level = {settings.level_prior_variance, member.level};
  model.slope_variance = member.slope;
  model.damping = member.damping;
  model.drift_variance = member.drift;
  model.ar_variance = member.ar_variance;
  model.ar_coefficients = member.ar_coefficients;
  if (member.season > 0) model.coefficients = seasonal_coefficients(member, seasons);
  return model;
}

KalmanFilter filter_of(const Member& member, const std::vector<Season>& seasons,
                       const Settings& settings, const PointRef& first_row) {
  const HuberOptions huber{member.huber_threshold, settings.huber_memory,
                           settings.huber_diffuse_variance};
  return {model_of(member, seasons, settings), first_row, huber};
}

}  // namespace spherecast::detail
