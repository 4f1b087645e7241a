#include "autoregression/process.hpp"

#include <algorithm>
#include <utility>

#include "autoregression/levinson.hpp"
#include "autoregression/moments.hpp"
#include "autoregression/order.hpp"
#include "mean/centre.hpp"
#include "sphere/tangents.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

std::unique_ptr<Generators> generators_of(const MatrixRef& series, bool differenced, Notes& notes,
                                          const Execution& execution) {
  if (differenced) return steps_of(series, notes, execution);
  const Point centre = centre_of(series, notes, execution);
  return offsets_from(centre, log_rows(centre, series, execution), execution);
}

}  // namespace

Process::Process(const MatrixRef& series, bool differenced, const OrderOptions& options,
                 const Execution& execution)
    : generators_(generators_of(series, differenced, notes_, execution)),
      dimension_(series.cols()),
      end_(series.rows()) {
  while (is_gap(series, end_ - 1)) --end_;
  const Index order = order_of(*generators_, options, execution);
  Moments moments = moments_of(*generators_, order, execution);
  const NestedFits fits = solve_orders(moments.sums, moments.counts);
  if (fits.stable < order) {
    add_note(notes_,
             text("the divisor T - k gives a singular or explosive autoregression of order ", order,
                  ", so the autocovariances are divided by T"));
  }
  mean_ = std::move(moments.mean);
  coefficients_ = fits.coefficients.row(order - 1);
}

// Each later step's weights follow from the last one's by substituting the model for its first lag.
Matrix Process::lag_weights(Index t, Index count) const {
  const Index order = coefficients_.size();
  Matrix weights(count, order);
  weights.row(0) = coefficients_;
  for (Index step = 1; step < count; ++step) {
    // Subnormal weights would change nothing, and are slow.
    constexpr double kVanishing = 1e-100;
    const double first = std::abs(weights(step - 1, 0)) < kVanishing ? 0 : weights(step - 1, 0);
    weights.row(step) = first * coefficients_;
    weights.row(step).head(order - 1) += weights.row(step - 1).tail(order - 1);
  }
  for (Index lag = 0; lag < order; ++lag) {
    if (lag >= t || !generators_->present(t - 1 - lag)) weights.col(lag).setZero();
  }
  return weights;
}

Matrix Process::forecast(Index horizon, const Execution& execution) const {
  const Index steps = generators_->size() - end_ + horizon;
  return generators_->forecast_path(lag_weights(end_, steps), mean_, end_, execution)
      .bottomRows(horizon);
}

Matrix Process::in_sample(const Execution& execution) const {
  const Index first = generators_->start() + coefficients_.size();
  Matrix out = Matrix::Constant(generators_->size(), dimension_, kNaN);
  const double cost = 200 + 10 * generators_->cost();
  parallel_for(out.rows() - first, cost, execution, [&](Index begin, Index end) {
    for (Index t = first + begin; t < first + end; ++t) {
      out.row(t) = generators_->predict(lag_weights(t, 1), mean_, t);
    }
  });
  return out;
}

}  // namespace spherecast::detail
