#include "spherecast/sar.hpp"

#include "autoregression/process.hpp"
#include "models/replay.hpp"
#include "sphere/series.hpp"

namespace spherecast {

Autoregression::Autoregression(const MatrixRef& series, bool differenced,
                               const OrderOptions& options, const Execution& execution)
    : series_(detail::unit_series(series, execution)),
      differenced_(differenced),
      process_(std::make_shared<detail::Process>(series_, differenced, options, execution)) {}

const Vector& Autoregression::coefficients() const { return process_->coefficients(); }

Notes Autoregression::notes() const { return process_->notes(); }

InSample Autoregression::in_sample(const Execution& execution) const {
  return {process_->in_sample(execution), coefficients().size()};
}

Index Autoregression::earliest_origin() const {
  return detail::origin_with(series_, coefficients().size() + 3, 3);
}

void Autoregression::replay(const std::vector<Index>& origins, Index horizon,
                            const Receiver& receive, const Execution& execution) const {
  const auto refit = [&](Index origin, const Execution& inner) {
    return detail::Process(series_.topRows(origin), differenced_, {coefficients().size()}, inner)
        .forecast(horizon, inner);
  };
  detail::replay_each(*this, origins, horizon, refit, receive, execution);
}

Forecast Autoregression::extend(Index horizon, const Execution& execution) const {
  return {process_->forecast(horizon, execution), {}};
}

}  // namespace spherecast
