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
  const Matrix seen = series.topRows(origins.front());
  const std::vector<Index> rows = detail::present_rows(seen);
  detail::Plan outline = detail::outline_plan(
      seen, rows, known, detail::seasons_for(seen, rows, known, options, execution), options,
      execution);
  outline.members = members;
  auto [plan, ensemble, scorecard] = detail::prepare_trial(
      std::move(outline), series, detail::present_rows(series), origins.front(), execution);

  std::vector<Snapshot> snapshots;
  for (const Index origin : origins) {
    scorecard.run(ensemble, series, origin, execution);
    const detail::Validation validation = scorecard.validation(origin, execution);
    const Matrix design = plan.clock.fourier_terms(ensemble.seasons, origin - 1, steps);
    const double straight = plan.settings.straight_share * detail::real(origin - ensemble.start);
    std::vector<detail::Entries> means;
    for (const detail::FilterBank& bank : ensemble.banks) {
      bank.forecast(bank.loadings(steps, straight), 0, design,
                    means.emplace_back(design.rows() * series.cols(), detail::kBankSize));
    }
    Matrix losses(members.size(), validation.losses.front().size());
    Matrix forecasts(members.size(), means.front().rows());
    for (Index i = 0; i < losses.rows(); ++i) {
      const Index place = ensemble.places[i];
      std::copy_n(validation.losses[i].data(), losses.cols(), &losses(i, 0));
      const Vector own = means[place / detail::kBankSize].col(place % detail::kBankSize);
      const Matrix mean = ensemble.frame.out_of(
          Eigen::Map<const Matrix>(own.data(), design.rows(), series.cols()), execution);
      std::copy_n(mean.data(), mean.size(), &forecasts(i, 0));
    }
    snapshots.emplace_back(losses, validation.sample_sizes, forecasts);
  }
  return std::tuple(snapshots, plan.directions, !plan.faint_seasons.empty());
}

}  // namespace

void bind_trials(py::module_& module) {
  py::class_<detail::Member>(module, "Member")
      .def(py::init<double, double, double, double, double, double, double, double, double, double,
                    std::vector<double>, double>());
  module.def("try_members", &tried, WithoutGil());
}

}  // namespace spherecast::bindings
