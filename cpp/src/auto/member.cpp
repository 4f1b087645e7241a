#include "auto/member.hpp"

#include <cmath>

#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

/// In the order of the Fourier terms, with the member's variances times `scale`.
void add_coefficients(const Member& member, const std::vector<Season>& seasons, double scale,
                      std::vector<RandomWalk>& coefficients) {
  if (member.season == 0) scale = 0;
  for (const Season& season : seasons) {
    for (Index harmonic = 1; harmonic <= season.harmonics; ++harmonic) {
      const double part = scale * std::pow(real(harmonic), -member.smoothness);
      const RandomWalk walk{part * member.season, part * member.season_change / season.period};
      coefficients.insert(coefficients.end(), {walk, walk});
    }
  }
}

}  // namespace

StructuralModel model_of(const Member& member, const std::vector<Season>& seasons,
                         const std::vector<Season>& faint_seasons, const Settings& settings) {
  StructuralModel model;
  model.noise_variance = member.noise;
  model.level = {settings.level_prior_variance, member.level};
  model.slope_variance = member.slope;
  model.damping = member.damping;
  model.drift_variance = member.drift;
  model.ar_variance = member.ar_variance;
  model.ar_coefficients = member.ar_coefficients;
  add_coefficients(member, seasons, 1, model.coefficients);
  add_coefficients(member, faint_seasons, member.faint, model.coefficients);
  return model;
}

}  // namespace spherecast::detail
