#include "spherecast/model.hpp"

#include <algorithm>

#include "models/replay.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

void require_horizon(Index horizon, Index dimension) {
  detail::require(horizon >= 1 && horizon <= kMaxHorizon, "the horizon is ", horizon,
                  "; give a number of steps from 1 to ", kMaxHorizon);
  detail::require(horizon * dimension <= kMaxForecastCells, "a horizon of ", horizon, " for ",
                  dimension, " columns passes the limit of ", kMaxForecastCells,
                  " values; give a shorter one");
}

}  // namespace

Forecast FittedModel::forecast(Index horizon, const Execution& execution) const {
  require_horizon(horizon, series().cols());
  return extend(horizon, execution);
}

Forecast FittedModel::forecast(const Future& future, const Execution& execution) const {
  require_horizon(future.horizon, series().cols());
  return extend_to(future, execution);
}

std::vector<Effect> FittedModel::effects() const { return {}; }

void FittedModel::rehearse(const std::vector<Index>& origins, const std::vector<Index>& steps,
                           const Receiver& receive, const Execution& execution) const {
  detail::require_replay(*this, origins, steps);
  const auto pick = [&](Index i, const Matrix& all) {
    Matrix some(detail::length_of(steps), all.cols());
    for (Index k = 0; k < some.rows(); ++k) some.row(k) = all.row(steps[k] - 1);
    receive(i, some);
  };
  replay(origins, steps.back(), pick, execution);
}

Forecast FittedModel::extend_to(const Future& future, const Execution& execution) const {
  detail::require(future.predictors.size() == 0 && future.events.empty(),
                  "this model cannot use predictors or events; leave them out, or fit Auto or "
                  "Tpsar");
  return extend(future.horizon, execution);
}

namespace detail {

Index origin_with(const Matrix& series, Index rows, Index present) {
  Index origin = 0;
  for (; origin < series.rows() && present > 0; ++origin) present -= is_gap(series, origin) ? 0 : 1;
  return std::clamp(rows, origin, series.rows());
}

// By convention it lies between a half and two thirds of the way through.
Index first_rehearsed_origin(Index rows) {
  constexpr Index kWantedOrigins = 36;
  return std::clamp(rows - kWantedOrigins, rows / 2, 2 * rows / 3);
}

void require_replay(const FittedModel& model, const std::vector<Index>& origins, Index horizon) {
  require_horizon(horizon, model.series().cols());
  const Index earliest = model.earliest_origin();
  const Index latest = model.series().rows();
  require(origins.empty() || (std::is_sorted(origins.begin(), origins.end()) &&
                              origins.front() >= earliest && origins.back() <= latest),
          "origins must ascend from at least ", earliest, " to at most ", latest);
}

void require_replay(const FittedModel& model, const std::vector<Index>& origins,
                    const std::vector<Index>& steps) {
  require(!steps.empty() && steps.front() >= 1 && std::is_sorted(steps.begin(), steps.end()),
          "steps must ascend from at least 1");
  require_replay(model, origins, steps.back());
}

void replay_in_batches(
    const std::vector<Index>& origins, Index cells,
    const std::function<std::vector<Matrix>(const std::vector<Index>&)>& forecast,
    const FittedModel::Receiver& receive) {
  constexpr Index kBatchCells = 20'000'000;
  const Index batch = std::max<Index>(1, kBatchCells / cells);
  for (Index first = 0; first < length_of(origins); first += batch) {
    const Index end = std::min(first + batch, length_of(origins));
    const std::vector<Matrix> means = forecast({origins.begin() + first, origins.begin() + end});
    for (Index i = first; i < end; ++i) receive(i, means[i - first]);
  }
}

void replay_each(const FittedModel& model, const std::vector<Index>& origins, Index horizon,
                 const std::function<Matrix(Index, const Execution&)>& forecast,
                 const FittedModel::Receiver& receive, const Execution& execution) {
  require_replay(model, origins, horizon);
  // Large fits run one at a time, each on all threads, which bounds memory and keeps them polling.
  constexpr Index kLargeSeries = 200'000;
  if (model.series().size() > kLargeSeries) {
    for (Index i = 0; i < length_of(origins); ++i) receive(i, forecast(origins[i], execution));
    return;
  }
  const double cost = 50 * real(model.series().size());
  parallel_for(length_of(origins), cost, execution, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) receive(i, forecast(origins[i], serial(execution)));
  });
}

}  // namespace detail
}  // namespace spherecast
