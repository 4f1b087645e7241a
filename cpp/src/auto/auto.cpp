#include "spherecast/auto.hpp"

#include "auto/auto_fit.hpp"
#include "auto/combination.hpp"
#include "design/fourier.hpp"
#include "models/replay.hpp"

namespace spherecast {

struct Auto::State : detail::AutoFit {
  using AutoFit::AutoFit;
};

Auto::Auto(const MatrixRef& series, const AutoOptions& options, const Execution& execution)
    : state_(std::make_shared<State>(series, Observations{}, detail::PlanSearch{options},
                                     execution)) {}

Auto::Auto(const MatrixRef& series, const AutoPlan& plan, const Execution& execution)
    : state_(std::make_shared<State>(series, Observations{}, plan, execution)) {}

Auto::Auto(const Observations& past, const AutoOptions& options, const Execution& execution)
    : state_(std::make_shared<State>(past.points, past, detail::PlanSearch{options}, execution)) {}

Auto::Auto(const Observations& past, const AutoPlan& plan, const Execution& execution)
    : state_(std::make_shared<State>(past.points, past, plan, execution)) {}

Auto Auto::updated(const Observations& past, const Execution& execution) const {
  return Auto(std::make_shared<State>(past.points, past, plan(), execution, state_.get()));
}

bool Auto::keeps_errors() const { return state_->keeps_errors(); }

std::vector<double> Auto::periods() const { return detail::periods_of(plan().seasons); }

Index Auto::settled_rows() const { return state_->settled_rows(); }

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
  const std::vector<Index> steps = detail::steps_to(horizon);
  const auto forecast = [&](const std::vector<Index>& some) {
    return state_->replay({some, steps}, execution);
  };
  detail::replay_in_batches(origins, horizon * series().cols(), forecast, receive);
}

void Auto::rehearse(const std::vector<Index>& origins, const std::vector<Index>& steps,
                    const Receiver& receive, const Execution& execution) const {
  detail::require_replay(*this, origins, steps);
  const auto forecast = [&](const std::vector<Index>& some) {
    return state_->replay({some, steps, detail::Purpose::kRehearsal}, execution);
  };
  detail::replay_in_batches(origins, detail::length_of(steps) * series().cols(), forecast, receive);
}

Forecast Auto::extend(Index horizon, const Execution& execution) const {
  return extend_to({horizon, {}, {}, {}}, execution);
}

Forecast Auto::extend_to(const Future& future, const Execution& execution) const {
  return state_->forecast(future, execution);
}

}  // namespace spherecast
