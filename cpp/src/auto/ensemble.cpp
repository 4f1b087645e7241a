#include "auto/ensemble.hpp"

#include <algorithm>

#include "auto/recipe.hpp"
#include "regression/harmonics.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail {
namespace {

constexpr double kWindowRows = 2048;
constexpr double kWindowCycles = 8;
constexpr Index kStridesInWindow = 4;

// A block of rows shares one table of waves, and is the work between two polls.
constexpr Index kBlockRows = 512;
constexpr Index kBlockCells = 250'000;

}  // namespace

Index window_start(const std::vector<Index>& present, Index origin,
                   const std::vector<Season>& seasons) {
  const Index count = std::lower_bound(present.begin(), present.end(), origin) - present.begin();
  const double wanted = std::max(kWindowRows, kWindowCycles * longest_period(seasons));
  if (wanted >= real(count)) return present.front();
  const Index window = rounded_up(wanted);
  const Index stride = window / kStridesInWindow;
  return present[(count - window) / stride * stride];
}

Ensemble Ensemble::at(const Matrix& series, Index first, const std::vector<Season>& seasons,
                      const std::vector<Dynamics>& members) {
  Ensemble ensemble{seasons, {}, first, first};
  ensemble.filters.reserve(members.size());
  for (const Dynamics& dynamics : members) {
    ensemble.filters.emplace_back(dynamics, seasons, series.row(first));
  }
  return ensemble;
}

void Ensemble::run(const Matrix& series, Index end, const Execution& execution,
                   const Watcher& watch) {
  const Index reach = kLeads.back() + 1;
  const Index states = harmonic_terms(seasons) + 3;
  const double row_nanoseconds = 100 + real(states * (states + series.cols())) / 2;
  const Index block = std::clamp<Index>(kBlockCells / series.cols(), 1, kBlockRows);
  while (position < end) {
    const Index rows = std::min(block, end - position);
    const Matrix waves = waves_at(seasons, position, rows + reach);
    const auto run_members = [&](Index first_member, Index end_member) {
      for (Index member = first_member; member < end_member; ++member) {
        Filter& filter = filters[member];
        for (Index i = 0; i < rows; ++i) {
          const Index row = position + i;
          filter.step();
          if (!is_gap(series, row)) filter.observe(series.row(row), waves.row(i));
          if (watch) watch(member, row, waves.middleRows(i, reach));
        }
      }
    };
    parallel_for(length_of(filters), real(rows) * row_nanoseconds, execution, run_members);
    position += rows;
  }
}

}  // namespace spherecast::detail
