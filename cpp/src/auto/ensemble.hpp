// Running the members' filters over a series together.
#pragma once

#include <functional>
#include <vector>

#include "auto/plan.hpp"
#include "spherecast/execution.hpp"
#include "statespace/kalman_filter.hpp"

namespace spherecast::detail {

/// The row at which the filters start, to forecast from the first `origin` rows of a series whose
/// rows other than gaps are `present`. Of the plan, it needs the settings and the seasons.
Index window_start(const Plan& plan, const std::vector<Index>& present, Index origin);

struct Ensemble {
  /// Called once a member has taken in `row`. Calls for different members may run at the same time.
  using Callback = std::function<void(Index member, Index row)>;

  /// The filters of the plan's members, which will begin at row `first`, which is not a gap.
  static Ensemble at(const Plan& plan, const Matrix& series, Index first,
                     const Execution& execution);

  /// count x k: the design at the rows from `first` on.
  [[nodiscard]] Matrix design(Index first, Index count) const;

  /// Takes in the rows of `series` from `position` up to `end`.
  void run(const Matrix& series, Index end, const Execution& execution,
           const Callback& after_row = {});

  std::vector<Season> seasons;  ///< The faint ones last.
  Clock clock;
  RowDetails details;
  std::vector<KalmanFilter> filters;
  Index start = 0;
  Index position = 0;  ///< The next row to take in.
};

}  // namespace spherecast::detail
