#include "auto/ensemble.hpp"

#include <algorithm>
#include <tuple>

#include "design/fourier.hpp"
#include "models/replay.hpp"
#include "support/numbers.hpp"
#include "support/ordering.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail {
namespace {

// A block of rows shares one design, and is the work between two polls. Results do not depend on
// these sizes.
constexpr Index kBlockRows = 512;
constexpr Index kBlockCells = 50'000;

/// Members with as many states share a bank, so that few lanes idle.
std::vector<Index> order_in_banks(const std::vector<Member>& members,
                                  const std::vector<StructuralModel>& models) {
  std::vector<Index> sizes;
  sizes.reserve(models.size());
  for (const StructuralModel& model : models) {
    sizes.push_back(length_of(model.ar_coefficients) +
                    std::count_if(model.coefficients.begin(), model.coefficients.end(),
                                  std::mem_fn(&RandomWalk::is_used)));
  }
  const auto key = [&](Index i) {
    const Member& m = members[i];
    return std::tie(sizes[i], m.noise, m.level, m.slope, m.damping, m.drift, m.ar_variance,
                    m.season, m.season_change, m.smoothness, m.huber_threshold, m.ar_coefficients,
                    m.faint);
  };
  std::vector<Index> order = given_order(length_of(members));
  std::sort(order.begin(), order.end(), [&](Index a, Index b) { return key(a) > key(b); });
  return order;
}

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
  Ensemble ensemble{plan.seasons, plan.clock, plan.details, Frame(plan.directions),
                    {},           {},         first,        first};
  ensemble.seasons.insert(ensemble.seasons.end(), plan.faint_seasons.begin(),
                          plan.faint_seasons.end());
  std::vector<StructuralModel> all;
  all.reserve(plan.members.size());
  for (const Member& member : plan.members) {
    all.push_back(model_of(member, plan.seasons, plan.faint_seasons, settings));
  }
  const Matrix level = ensemble.frame.into(series.row(first), execution);
  const std::vector<Index> order = order_in_banks(plan.members, all);
  ensemble.places.resize(order.size());
  for (Index place = 0; place < length_of(order);) {
    std::vector<StructuralModel> models;
    std::vector<HuberOptions> huber;
    for (; place < length_of(order) && length_of(models) < kBankSize; ++place) {
      ensemble.places[order[place]] = place;
      models.push_back(std::move(all[order[place]]));
      huber.push_back({plan.members[order[place]].huber_threshold, settings.huber_memory,
                       settings.huber_diffuse_variance});
    }
    ensemble.banks.emplace_back(models, huber, level, execution);
  }
  return ensemble;
}

Index rehearsal_mark(Index start, Index rows) {
  return std::max(first_rehearsed_origin(rows), (start + rows) / 2);
}

Ensemble Ensemble::rewound() const {
  return {seasons, clock, details, frame, *marked, places, start, mark};
}

void Ensemble::run(const Matrix& series, Index end, const Execution& execution,
                   const std::vector<Index>& leads, const Visitor& visit) {
  const Index most = std::clamp<Index>(kBlockCells / series.cols(), leads.back(), kBlockRows);
  while (position < end) {
    if (position == mark) marked = std::make_shared<std::vector<FilterBank>>(banks);
    const Index count = std::min(most, (position < mark ? std::min(mark, end) : end) - position);
    const Index reach = count + leads.back() - 1;
    const Index known = std::min(reach, series.rows() - position);
    RowBlock block{position, frame.into(series.middleRows(position, known), execution),
                   clock.fourier_terms(seasons, position, reach), details};
    block.values.conservativeResize(reach, Eigen::NoChange);
    block.values.bottomRows(reach - known).setConstant(kNaN);
    const auto run_banks = [&](Index first_bank, Index end_bank) {
      for (Index bank = first_bank; bank < end_bank; ++bank) {
        const auto own = [&](Index row, const EntriesView& errors) {
          visit(bank, block, row, errors);
        };
        banks[bank].run(block, count, leads, visit ? own : FilterBank::Visitor());
      }
    };
    parallel_for(length_of(banks), real(count) * banks.front().row_nanoseconds(), execution,
                 run_banks);
    position += count;
  }
}

}  // namespace spherecast::detail
