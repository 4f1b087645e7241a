// Running the members' filters over a series together.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "auto/frame.hpp"
#include "auto/plan.hpp"
#include "spherecast/execution.hpp"
#include "statespace/filter_bank.hpp"

namespace spherecast::detail {

/// The row at which the filters start, to forecast from the first `origin` rows of a series whose
/// rows other than gaps are `present`. Of the plan, it needs the settings and the seasons.
Index window_start(const Plan& plan, const std::vector<Index>& present, Index origin);

/// The filters work in the `frame` of the plan's directions, so a direction is a coordinate.
struct Ensemble {
  /// As FilterBank::Visitor, with the `block` that holds the row. Calls for different banks may run
  /// at the same time.
  using Visitor =
      std::function<void(Index bank, const RowBlock& block, Index row, const EntriesView& errors)>;

  /// The filters of the plan's members, which will begin at row `first`, which is not a gap.
  static Ensemble at(const Plan& plan, const Matrix& series, Index first,
                     const Execution& execution);

  /// Takes in the rows of `series` from `position` up to `end`.
  void run(const Matrix& series, Index end, const Execution& execution,
           const std::vector<Index>& leads = {1}, const Visitor& visit = {});

  /// As it stood at `mark`, which it has passed.
  [[nodiscard]] Ensemble rewound() const;

  std::vector<Season> seasons;  ///< The faint ones last.
  Clock clock;
  RowDetails details;
  Frame frame;
  std::vector<FilterBank> banks;

  /// For each member, its bank times kBankSize, plus its lane. It does not depend on their order.
  std::vector<Index> places;

  Index start = 0;
  Index position = 0;  ///< The next row to take in.

  /// A row at which `run` keeps a copy of the banks, so that a rehearsal can start there.
  Index mark = -1;
  std::shared_ptr<const std::vector<FilterBank>> marked = {};
};

/// The `mark` for a window from `start`, in a series of so many settled `rows`.
Index rehearsal_mark(Index start, Index rows);

}  // namespace spherecast::detail
