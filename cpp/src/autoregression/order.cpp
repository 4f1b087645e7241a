#include "autoregression/order.hpp"

#include <algorithm>

#include "autoregression/levinson.hpp"
#include "autoregression/moments.hpp"
#include "sphere/geometry.hpp"
#include "sphere/series.hpp"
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

  // Slides to each of the ascending `ends` in turn, and calls visit(end) there.
  template <class Visit>
  void slide_through(const std::vector<Index>& ends, const Visit& visit) {
    // A slide's change in the sums needs no earlier slide, so threads can find many at once.
    constexpr Index kMostCells = 1'000'000;
    constexpr Index kMostSlides = 128;
    const Index most = std::clamp<Index>(kMostCells / total_.size(), 1, kMostSlides);
    for (Index first = 0; first < length_of(ends); first += most) {
      std::vector<Change> changes(std::min(most, length_of(ends) - first));
      const Index count = length_of(changes);
      const double rows = real(ends[first + count - 1] - end_) / real(count);
      const double cost = rows * real(products_.size()) * generators_.cost();
      parallel_for(count, cost, execution_, [&](Index begin, Index end) {
        for (Index i = begin; i < end; ++i) {
          changes[i] = change_between(i == 0 ? end_ : ends[first + i - 1], ends[first + i]);
        }
      });
      for (Index i = 0; i < count; ++i) {
        total_ += changes[i].total;
        products_ += changes[i].products;
        begin_ += ends[first + i] - end_;
        end_ = ends[first + i];
        visit(end_);
      }
    }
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
  struct Change {
    Matrix total;
    Vector products;
  };

  // As the window's end moves `from` one row `to` another.
  [[nodiscard]] Change change_between(Index from, Index to) const {
    const Index length = end_ - begin_;
    Change change{generators_.sum(from, to) - generators_.sum(from - length, to - length),
                  Vector(products_.size())};
    for (Index lag = 0; lag < products_.size(); ++lag) {
      change.products[lag] = generators_.lagged_sum(from, to, lag) -
                             generators_.lagged_sum(from - length + lag, to - length + lag, lag);
    }
    return change;
  }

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

  const Index origins = std::min(choices, most_origins);
  std::vector<Index> targets;
  for (Index i = 0; i < origins; ++i) {
    const Index target = first + i * choices / origins;
    if (generators.present(target)) targets.push_back(target);
  }

  Window window(generators, first, top, execution);
  Vector losses = Vector::Zero(top);
  window.slide_through(targets, [&](Index target) {
    const Matrix predicted = window.predict();
    const Point actual = generators.row(target);
    for (Index p = 0; p < top; ++p) losses[p] += distance(predicted.row(p), actual);
  });

  // Orders that tie within rounding go to the lowest.
  constexpr double kEqualDistances = 1e-13;
  const double least = losses.minCoeff() + kEqualDistances * real(origins);
  Index order = 1;
  while (losses[order - 1] > least) ++order;
  return order;
}

}  // namespace

Index order_of(const Generators& generators, const OrderOptions& options,
               const Execution& execution) {
  constexpr Index kAutoOrigins = 128;  // A convention that bounds the cost.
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
