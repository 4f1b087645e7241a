// What `make tune` needs: the losses and forecasts of members that Auto does not have.
#include <tuple>

#include "auto/selection.hpp"
#include "bindings.hpp"
#include "sphere/series.hpp"

namespace spherecast::bindings {
namespace {

auto tried(const Matrix& series, bool flat, const AutoOptions& options,
           const std::vector<detail::Member>& members, Index horizon) {
  detail::Covariates known;
  known.flat = flat;
  Execution execution;
  execution.threads = 1;
  const auto [plan, ensemble, validation, scored] =
      detail::try_members(series, detail::present_rows(series), known, options, members, execution);
  const Matrix design = ensemble.design(series.rows(), horizon);
  const double straight =
      plan.settings.straight_share * detail::real(series.rows() - ensemble.start);
  std::vector<Matrix> forecasts;
  for (const detail::KalmanFilter& filter : ensemble.filters) {
    const Matrix loadings = filter.representation().forecast_loadings(horizon, straight);
    Matrix& mean = forecasts.emplace_back(horizon, series.cols());
    for (Index h = 0; h < horizon; ++h) {
      filter.forecast(loadings.row(h), design.row(h), mean.row(h));
    }
  }
  return std::tuple(validation.losses, validation.sample_sizes, plan.directions, forecasts,
                    !plan.seasons.empty());
}

}  // namespace

void bind_trials(py::module_& module) {
  py::class_<detail::Member>(module, "Member")
      .def(py::init<double, double, double, double, double, double, double, double, double, double,
                    std::vector<double>>());
  module.def("try_members", &tried, WithoutGil());
}

}  // namespace spherecast::bindings
