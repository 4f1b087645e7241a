#include "spherecast/auto.hpp"

#include "auto/auto_fit.hpp"
#include "models/replay.hpp"

namespace spherecast {

struct Auto::State : detail::AutoFit {
  using AutoFit::AutoFit;
};

Auto::Auto(const MatrixRef& series, const AutoOptions& options, const Execution& execution)
    : state_(std::make_shared<State>(series, Observations{}, options, execution)) {}

Auto::Auto(const MatrixRef& series, const AutoPlan& plan, const Execution& execution)
    : state_(std::make_shared<State>(series, Observations{}, plan, execution)) {}

Auto::Auto(const Observations& past, const AutoOptions& options, const Execution& execution)
    : state_(std::make_shared<State>(past.points, past, options, execution)) {}

Auto::Auto(const Observations& past, const AutoPlan& plan, const Execution& execution)
    : state_(std::make_shared<State>(past.points, past, plan, execution)) {}

const AutoPlan& Auto::plan() const { return state_->plan(); }

const Matrix& Auto::series() const { return state_->series(); }

Notes Auto::notes() const { return state_->notes(); }

std::vector<Effect> Auto::effects() const { return state_->effects(); }

InSample Auto::in_sample(const Execution& execution) const {
  return {state_->in_sample(execution)};
}

Index Auto::earliest_origin() const { return state_->earliest_origin(); }

void Auto::replay(const std::vector<Index>& origins, Index horizon, const Receiver& receive,
                  const Execution& execution) const {
  detail::require_replay(*this, origins, horizon);
  state_->replay(origins, horizon, receive, execution);
}

Forecast Auto::extend(Index horizon, const Execution& execution) const {
  return extend_to({horizon, {}, {}, {}}, execution);
}

Forecast Auto::extend_to(const Future& future, const Execution& execution) const {
  return state_->forecast(future, execution);
}

}  // namespace spherecast
