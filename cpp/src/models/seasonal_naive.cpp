#include "spherecast/seasonal_naive.hpp"

#include "decomposition/given_seasons.hpp"
#include "models/replay.hpp"
#include "sphere/series.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

double period_of(const Matrix& series, const SeasonalNaiveOptions& options,
                 const Execution& execution) {
  if (const auto* period = std::get_if<double>(&options.period)) {
    detail::require(*period >= 1 && *period <= detail::real(series.rows()), "the period is ",
                    *period, "; give one from 1 to the number of rows, ", series.rows());
    return *period;
  }
  detail::require(std::get<Select>(options.period) == Select::kAuto,
                  "the paper's criterion needs a trend; give a period, or choose it automatically");
  detail::require_search(options.search);
  const std::vector<Season> seasons = find_seasons(series, options.search, execution);
  return seasons.empty() ? 1 : seasons.front().period;
}

}  // namespace

SeasonalNaive::SeasonalNaive(const MatrixRef& series, const SeasonalNaiveOptions& options,
                             const Execution& execution)
    : series_(detail::unit_series(series, execution, 2)),
      period_(period_of(series_, options, execution)) {}

Forecast SeasonalNaive::forecast_from(Index origin, Index horizon) const {
  Index latest = origin - 1;
  while (is_gap(series_, latest)) --latest;

  Forecast out{Matrix(horizon, series_.cols()), {}};
  for (Index step = 0; step < horizon; ++step) {
    Index source = origin;
    for (auto cycles = static_cast<Index>(detail::real(step) / period_);
         source >= origin || (source >= 0 && is_gap(series_, source));) {
      source = origin + step - detail::rounded(detail::real(++cycles) * period_);
    }
    out.mean.row(step) = series_.row(source >= 0 ? source : latest);
    if (source < 0) {
      detail::add_note(out.notes,
                       "some phases of the season are never observed, and take the latest row");
    }
  }
  return out;
}

InSample SeasonalNaive::in_sample(const Execution& execution) const {
  Matrix mean = Matrix::Constant(series_.rows(), series_.cols(), detail::kNaN);
  const Index first = earliest_origin();
  detail::for_each_row(mean.rows() - first, mean.cols(), execution, [&](Index i) {
    if (!is_gap(series_, first + i)) mean.row(first + i) = forecast_from(first + i, 1).mean;
  });
  return {std::move(mean)};
}

Index SeasonalNaive::earliest_origin() const {
  return detail::origin_with(series_, detail::rounded_up(period_), 1);
}

void SeasonalNaive::replay(const std::vector<Index>& origins, Index horizon,
                           const Receiver& receive, const Execution& /*execution*/) const {
  detail::require_replay(*this, origins, horizon);
  for (Index i = 0; i < detail::length_of(origins); ++i) {
    receive(i, forecast_from(origins[i], horizon).mean);
  }
}

Forecast SeasonalNaive::extend(Index horizon, const Execution& /*execution*/) const {
  return forecast_from(series_.rows(), horizon);
}

}  // namespace spherecast
