// What `make tune` needs: the losses and forecasts of members that Auto does not have.
#include <tuple>

#include "auto/selection.hpp"
#include "bindings.hpp"
#include "sphere/series.hpp"

namespace spherecast::bindings {
namespace {

// What the members knew and forecast at one origin. A member has a row of each matrix.
using Snapshot = std::tuple<Matrix, Matrix, Matrix>;  // Losses, sample sizes, forecasts.

// Seasons and directions are chosen at the first of the ascending `origins`, and serve them all.
auto tried(const Matrix& series, bool flat, const AutoOptions& options,
           const std::vector<detail::Member>& members, const std::vector<Index>& origins,
           const std::vector<Index>& steps) {
  detail::Covariates known;
  known.flat = flat;
  Execution execution;
  execution.threads = 1;
  auto [plan, ensemble, scorecard] = detail::prepare_trial(
      series, detail::present_rows(series), origins.front(), known, options, members, execution);
  std::vector<Index> rows = steps;
  for (Index& row : rows) --row;

  std::vector<Snapshot> snapshots;
  for (const Index origin : origins) {
    scorecard.run(ensemble, series, origin, execution);
    const detail::Validation validation = scorecard.validation(origin);
    const detail::Validation brief = scorecard.validation(origin, 0.15);
    const detail::Validation lasting = scorecard.validation(origin, 10);
    const Matrix design = plan.clock.fourier_terms(ensemble.seasons, origin - 1, steps);
    const double straight = plan.settings.straight_share * detail::real(origin - ensemble.start);
    const Index cells = validation.losses.front().size();
    Matrix losses(members.size(), 3 * cells);
    Matrix forecasts(members.size(), design.rows() * series.cols());
    for (Index i = 0; i < losses.rows(); ++i) {
      const detail::KalmanFilter& filter = ensemble.filters[i];
      const Matrix loadings = filter.representation().forecast_loadings(steps.back(), straight);
      const Matrix mean = filter.forecasts(loadings(rows, Eigen::indexing::all), design);
      std::copy_n(validation.losses[i].data(), cells, &losses(i, 0));
      std::copy_n(brief.losses[i].data(), cells, &losses(i, cells));
      std::copy_n(lasting.losses[i].data(), cells, &losses(i, 2 * cells));
      std::copy_n(mean.data(), mean.size(), &forecasts(i, 0));
    }
    snapshots.emplace_back(losses, validation.sample_sizes, forecasts);
  }
  return std::tuple(snapshots, plan.directions, plan.seasons.size(), plan.faint_seasons.size());
}

}  // namespace

void bind_trials(py::module_& module) {
  py::class_<detail::Member>(module, "Member")
      .def(py::init<double, double, double, double, double, double, double, double, double, double,
                    std::vector<double>, double>());
  module.def("TEMP_rehearse",
             [](const FittedModel& m, const std::vector<Index>& o, const std::vector<Index>& s) {
               std::vector<Matrix> out(o.size());
               m.rehearse(o, s, [&](Index i, const Matrix& f) { out[i] = f; }, {});
               return out;
             });
  module.def("TEMP_earliest", [](const FittedModel& m) { return m.earliest_origin(); });
  module.def("try_members", &tried, WithoutGil());
}

}  // namespace spherecast::bindings
