#include "auto/forecasters.hpp"

#include <algorithm>

#include "auto/combination.hpp"
#include "models/replay.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail {
namespace {

// Conventions, and part of algorithm 2. A growth filter forgets well within the first, and its
// first row moves by the second at a time, so that nearby origins share one pass.
constexpr Index kGrowthRows = 256;
constexpr Index kGrowthStride = 512;

/// The row at which a growth filter starts, to forecast from `origin`.
Index growth_start(const Matrix& series, Index origin) {
  Index row = origin;
  for (Index read = 0; row > 0 && read < kGrowthRows;) read += is_gap(series, --row) ? 0 : 1;
  return row / kGrowthStride * kGrowthStride;
}

}  // namespace

Matrix ScaledForecaster::forecast(const Future& future, const Execution& execution) const {
  return scale_.to_vectors(fit_.forecast(future, execution));
}

std::vector<Matrix> ScaledForecaster::replay(const Replay& replay,
                                             const Execution& execution) const {
  std::vector<Matrix> forecasts = fit_.replay(replay, execution);
  for (Matrix& mean : forecasts) mean = scale_.to_vectors(std::move(mean));
  return forecasts;
}

std::vector<Effect> ScaledForecaster::effects() const {
  std::vector<Effect> effects = fit_.effects();
  for (Effect& effect : effects) {
    if (!scale_.is_identity()) {
      const Point moved = effect.baseline + effect.change;
      effect.baseline = scale_.to_vectors(effect.baseline);
      effect.change = scale_.to_vectors(moved) - effect.baseline;
      effect.standard_error = (scale_.to_vectors(moved + effect.standard_error) -
                               scale_.to_vectors(moved - effect.standard_error)) /
                              2;
    }
    const double length = std::max(effect.baseline.norm(), fit_.settings().shortest_mean);
    effect.baseline = effect.baseline.norm() < length
                          ? recent_mean(fit_.series(), fit_.series().rows())
                          : Point(effect.baseline / length);
    effect.change /= length;
    effect.standard_error /= length;
  }
  return effects;
}

Matrix GrowthForecaster::forecast(const Future& future, const Execution& execution) const {
  return replay({{series_.rows()}, steps_to(future.horizon)}, execution).front();
}

double GrowthForecaster::prior() const { return 1 / real(length_of(growth_models())); }

Index GrowthForecaster::earliest_origin() const { return origin_with(series_, 0, 2); }

std::vector<Matrix> GrowthForecaster::replay(const Replay& replay,
                                             const Execution& execution) const {
  std::vector<Matrix> forecasts;
  forecasts.reserve(replay.origins.size());
  GrowthFilter filter(model_, series_, sizes_, 0);
  Index start = 0;
  for (const Index origin : replay.origins) {
    poll(execution);
    if (const Index wanted = growth_start(series_, origin); wanted != start) {
      start = wanted;
      filter = GrowthFilter(model_, series_, sizes_, start);
    }
    filter.run(origin);
    forecasts.push_back(filter.forecast(replay.steps));
  }
  return forecasts;
}

}  // namespace spherecast::detail
