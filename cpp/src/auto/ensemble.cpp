#include "auto/ensemble.hpp"

#include <algorithm>
#include <cmath>

#include "design/fourier.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail {
namespace {

// A block of rows shares one design, and is the work between two polls. Results do not depend on
// these sizes.
constexpr Index kBlockRows = 512;
constexpr Index kBlockCells = 250'000;

}  // namespace

Index window_start(const Plan& plan, const std::vector<Index>& present, Index origin) {
  const Settings& settings = plan.settings;
  const Index count = std::lower_bound(present.begin(), present.end(), origin) - present.begin();
  const double wanted =
      std::max(settings.window_rows, settings.window_cycles * longest_period(plan.seasons));
  if (wanted >= real(count)) return present.front();
  const Index window = rounded_up(wanted);
  const Index stride = window / settings.window_strides;
  return present[(count - window) / stride * stride];
}

Ensemble Ensemble::at(const Plan& plan, const Matrix& series, Index first,
                      const Execution& execution) {
  const Settings& settings = plan.settings;
  Ensemble ensemble{plan.seasons, plan.clock, plan.details, {}, first, first};
  ensemble.seasons.insert(ensemble.seasons.end(), plan.faint_seasons.begin(),
                          plan.faint_seasons.end());
  ensemble.filters.reserve(plan.members.size());
  for (const Member& member : plan.members) {
    const HuberOptions huber{member.huber_threshold, settings.huber_memory,
                             settings.huber_diffuse_variance};
    ensemble.filters.emplace_back(model_of(member, plan.seasons, plan.faint_seasons, settings),
                                  series.row(first), huber, execution);
  }
  return ensemble;
}

Matrix Ensemble::design(Index first, Index count) const {
  return clock.fourier_terms(seasons, first, count);
}

void Ensemble::run(const Matrix& series, Index end, const Execution& execution,
                   const Callback& after_row) {
  constexpr Index kTypicalDynamicStates = 4;
  const Index states = fourier_term_count(seasons) + kTypicalDynamicStates;
  const double row_nanoseconds = 60 + real(states * (states + series.cols())) / 6;
  const Index block = std::clamp<Index>(kBlockCells / series.cols(), 1, kBlockRows);
  while (position < end) {
    const Index rows = std::min(block, end - position);
    const Matrix block_design = design(position, rows);
    const auto run_members = [&](Index first_member, Index end_member) {
      for (Index member = first_member; member < end_member; ++member) {
        KalmanFilter& filter = filters[member];
        for (Index i = 0; i < rows; ++i) {
          const Index row = position + i;
          filter.predict();
          if (!std::isnan(series(row, 0))) {
            filter.update(series.row(row).data(), block_design.row(i).data(), details[row]);
          }
          if (after_row) after_row(member, row);
        }
      }
    };
    parallel_for(length_of(filters), real(rows) * row_nanoseconds, execution, run_members);
    position += rows;
  }
}

}  // namespace spherecast::detail
