// Running several filters over a series together.
#pragma once

#include <functional>
#include <vector>

#include "auto/filter.hpp"
#include "spherecast/execution.hpp"

namespace spherecast::detail {

/// The row at which filters start, to forecast from the first `origin` rows of a series whose rows
/// other than gaps are `present`. A long series is read from some thousand rows and several cycles
/// before the origin; the start moves in strides, so that nearby origins share one pass.
Index window_start(const std::vector<Index>& present, Index origin,
                   const std::vector<Season>& seasons);

struct Ensemble {
  /// Sees a member once it has taken in `row`. Row h of `waves` belongs to `row` + h, up to the
  /// longest lead. Calls for different members may run at the same time.
  using Watcher = std::function<void(Index member, Index row, const MatrixRef& waves)>;

  /// Filters that will begin at row `first` of `series`, which is not a gap.
  static Ensemble at(const Matrix& series, Index first, const std::vector<Season>& seasons,
                     const std::vector<Dynamics>& members);

  /// Takes in the rows of `series` from `position` up to `end`.
  void run(const Matrix& series, Index end, const Execution& execution, const Watcher& watch = {});

  std::vector<Season> seasons;
  std::vector<Filter> filters;
  Index start = 0;
  Index position = 0;  ///< The next row to take in.
};

}  // namespace spherecast::detail
