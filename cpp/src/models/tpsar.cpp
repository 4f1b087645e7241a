#include "spherecast/tpsar.hpp"

#include <algorithm>

#include "autoregression/process.hpp"
#include "decomposition/components.hpp"
#include "design/fourier.hpp"
#include "models/replay.hpp"
#include "regression/smoother.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

Forecast forecast_of(const Decomposition& parts, const detail::Process& process,
                     const Smoothing& smoothing, Index horizon, const Execution& execution) {
  const Index rows = parts.observed.rows();
  Forecast out;
  const Matrix trend = detail::Smoother::of_series(parts.observed, smoothing, execution)
                           .solve_or_fall_back(detail::row_times(rows, horizon, rows),
                                               parts.bandwidth, out.notes, execution);
  out.mean = detail::recombine(parts, trend, detail::seasonal_rows(parts, rows, horizon, execution),
                               process.forecast(horizon, execution), execution);
  return out;
}

}  // namespace

Tpsar::Tpsar(const MatrixRef& series, const TpsarOptions& options, const Execution& execution)
    : smoothing_(options.smoothing),
      parts_(decompose(series, options, execution)),
      process_(std::make_shared<detail::Process>(parts_.resid, false, options, execution)) {}

const Vector& Tpsar::coefficients() const { return process_->coefficients(); }

TpsarOptions Tpsar::tuned() const {
  TpsarOptions options;
  options.bandwidth = parts_.bandwidth;
  options.period = parts_.seasons;
  options.smoothing = smoothing_;
  options.order = coefficients().size();
  return options;
}

Notes Tpsar::notes() const {
  Notes notes = parts_.notes;
  for (const std::string& note : process_->notes()) detail::add_note(notes, note);
  return notes;
}

InSample Tpsar::in_sample(const Execution& execution) const {
  return {detail::recombine(parts_, parts_.trend, parts_.seasonal, process_->in_sample(execution),
                            execution),
          coefficients().size(), detail::phase_count(parts_.seasons)};
}

Index Tpsar::earliest_origin() const {
  constexpr Index kSpareRows = 3;  // Beyond the lags: `order_of` needs two, and one is to spare.
  const Index cycle = detail::rounded_up(detail::longest_period(parts_.seasons));
  return detail::origin_with(series(), std::max(coefficients().size() + kSpareRows, cycle + 1),
                             kSpareRows);
}

void Tpsar::replay(const std::vector<Index>& origins, Index horizon, const Receiver& receive,
                   const Execution& execution) const {
  const auto refit = [&](Index origin, const Execution& inner) {
    // The bandwidth keeps its width in rows, so that the trend extrapolates as the full fit's does.
    const double bandwidth =
        parts_.bandwidth * detail::real(series().rows()) / detail::real(origin);
    Decomposition parts =
        detail::remove_trend(series().topRows(origin), bandwidth, smoothing_, inner);
    detail::remove_seasons(parts, parts_.seasons, smoothing_.estimator, inner);
    const detail::Process process(parts.resid, false, {coefficients().size()}, inner);
    return forecast_of(parts, process, smoothing_, horizon, inner).mean;
  };
  detail::replay_each(*this, origins, horizon, refit, receive, execution);
}

Forecast Tpsar::extend(Index horizon, const Execution& execution) const {
  return forecast_of(parts_, *process_, smoothing_, horizon, execution);
}

}  // namespace spherecast
