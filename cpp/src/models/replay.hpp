// Replaying a model by fitting it again at each origin.
#pragma once

#include <functional>
#include <vector>

#include "spherecast/model.hpp"

namespace spherecast::detail {

/// The first origin, at least `rows`, with `present` rows before it that are not gaps.
Index origin_with(const Matrix& series, Index rows, Index present);

/// Where the origins that intervals learn from begin. Late ones resemble the real one, and early
/// ones are used only to reach a workable number.
Index first_rehearsed_origin(Index rows);

/// Throws InputError unless `model` can replay `horizon` steps from `origins`.
void require_replay(const FittedModel& model, const std::vector<Index>& origins, Index horizon);

/// The same for a rehearsal, whose `steps` must ascend from 1 or more.
void require_replay(const FittedModel& model, const std::vector<Index>& origins,
                    const std::vector<Index>& steps);

/// Gives `receive` the forecasts that forecast(some origins) returns, in batches that bound the
/// memory, where each forecast has so many `cells`.
void replay_in_batches(
    const std::vector<Index>& origins, Index cells,
    const std::function<std::vector<Matrix>(const std::vector<Index>&)>& forecast,
    const FittedModel::Receiver& receive);

/// Gives `receive` what forecast(origin, execution) returns for each origin.
void replay_each(const FittedModel& model, const std::vector<Index>& origins, Index horizon,
                 const std::function<Matrix(Index, const Execution&)>& forecast,
                 const FittedModel::Receiver& receive, const Execution& execution);

}  // namespace spherecast::detail
