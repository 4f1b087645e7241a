#include "autoregression/order.hpp"

#include <algorithm>

#include "autoregression/levinson.hpp"
#include "autoregression/moments.hpp"
#include "decomposition/bandwidth.hpp"
#include "sphere/geometry.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// The moments of a window of generators, kept up to date as it slides. A gap counts as a zero.
class Window {
 public:
  Window(const Generators& generators, Index end, Index max_lag, const Execution& execution)
      : generators_(generators),
        execution_(execution),
        begin_(generators.start()),
        end_(end),
        total_(total_of(generators, begin_, end, execution)),
        products_(lagged_sums(generators, begin_, end, begin_, max_lag, execution)) {}

  void slide_to(Index end) {
    if (end == end_) return;
    const Index begin = begin_ + end - end_;
    total_ += generators_.sum(end_, end) - generators_.sum(begin_, begin);
    for (Index lag = 0; lag < products_.size(); ++lag) {
      products_[lag] += generators_.lagged_sum(end_, end, lag) -
                        generators_.lagged_sum(begin_ + lag, begin + lag, lag);
    }
    begin_ = begin;
    end_ = end;
  }

  // The row after the window, as each order predicts it.
  [[nodiscard]] Matrix predict() const {
    poll(execution_);
    const Index top = products_.size() - 1;
    const double length = real(end_ - begin_);
    const Matrix mean = total_ / length;
    const double squared_mean = generators_.squared_norm(mean);
    const Vector heads = generators_.inner(mean, begin_, begin_ + top);
    const Vector tails = generators_.inner(mean, end_ - top, end_);

    // Centring lag k leaves out the first k generators on one side and the last k on the other.
    Vector sums(top + 1);
    Vector counts(top + 1);
    double left_out = 0;
    for (Index lag = 0; lag <= top; ++lag) {
      if (lag > 0) left_out += heads[lag - 1] + tails[top - lag];
      counts[lag] = length - real(lag);
      sums[lag] = products_[lag] + left_out - (length + real(lag)) * squared_mean;
    }
    return generators_.predict(solve_orders(sums, counts).coefficients, mean, end_);
  }

 private:
  const Generators& generators_;
  const Execution& execution_;
  Index begin_;
  Index end_;
  Matrix total_;
  Vector products_;
};

Index cross_validate(const Generators& generators, Index max_order, Index most_origins,
                     const Execution& execution) {
  const Index first = validation_window(generators.size());
  const Index choices = generators.size() - first;
  const Index top = std::min(max_order, (first - generators.start()) / 2);
  if (top <= 1) return 1;

  Window window(generators, first, top, execution);
  Vector losses = Vector::Zero(top);
  const Index origins = std::min(choices, most_origins);
  for (Index i = 0; i < origins; ++i) {
    const Index target = first + i * choices / origins;
    if (!generators.present(target)) continue;
    window.slide_to(target);
    const Matrix predicted = window.predict();
    const Point actual = generators.row(target);
    for (Index p = 0; p < top; ++p) losses[p] += distance(predicted.row(p), actual);
  }

  // Orders that tie within rounding go to the lowest.
  const double least = losses.minCoeff() + 1e-13 * real(origins);
  Index order = 1;
  while (losses[order - 1] > least) ++order;
  return order;
}

}  // namespace

Index order_of(const Generators& generators, const OrderOptions& options,
               const Execution& execution) {
  constexpr Index kAutoOrigins = 128;
  require(options.max_order >= 1 && options.max_order <= kMaxOrder, "max_order is ",
          options.max_order, "; give one from 1 to ", kMaxOrder);
  if (const auto* rule = std::get_if<Select>(&options.order)) {
    return cross_validate(generators, options.max_order,
                          *rule == Select::kAuto ? kAutoOrigins : generators.size(), execution);
  }
  const Index order = std::get<Index>(options.order);
  const Index largest = std::min(kMaxOrder, generators.size() - generators.start() - 2);
  require(order >= 1 && order <= largest, "the order is ", order, "; with ", generators.size(),
          " rows, give one from 1 to ", largest);
  return order;
}

}  // namespace spherecast::detail
