// Replaying a model by fitting it again at each origin.
#pragma once

#include <functional>
#include <vector>

#include "spherecast/model.hpp"

namespace spherecast::detail {

/// The first origin, at least `rows`, with `present` rows before it that are not gaps.
Index origin_with(const Matrix& series, Index rows, Index present);

/// Throws InputError unless `model` can replay `horizon` steps from `origins`.
void require_replay(const FittedModel& model, const std::vector<Index>& origins, Index horizon);

/// Gives `receive` what forecast(origin, execution) returns for each origin.
void replay_each(const FittedModel& model, const std::vector<Index>& origins, Index horizon,
                 const std::function<Matrix(Index, const Execution&)>& forecast,
                 const FittedModel::Receiver& receive, const Execution& execution);

}  // namespace spherecast::detail
