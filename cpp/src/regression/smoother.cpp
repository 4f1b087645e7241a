#include "regression/smoother.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "mean/centre.hpp"
#include "regression/curve.hpp"
#include "sphere/checks.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast::detail {

// One thread's buffers, and the window that it weighed last.
struct Smoother::Worker {
  const Smoother& smoother;
  LocalWeights weights;
  MeanSolver solver;
  Index offset = 0;

  bool weigh(double at, double bandwidth) {
    offset = 0;
    return weights.weigh(smoother.x_, at, bandwidth);
  }

  // Weighs points [first, first + count), at least two, and returns false if it had to widen.
  bool weigh_widening(double at, double bandwidth, Index first, Index count) {
    offset = first;
    const VectorRef x = smoother.x_.segment(first, count);
    if (weights.weigh(x, at, bandwidth)) return true;
    double wider = 2 * bandwidth;
    while (!weights.weigh(x, at, wider)) wider *= 2;
    return false;
  }

  [[nodiscard]] MatrixRef points() const {
    return smoother.cloud_.slice(offset + weights.first(), weights.values().size());
  }

  Reach descend(Estimator estimator) {
    return solver.descend(points(), weights.values(), estimator);
  }

  bool settle(Estimator estimator) { return solver.settle(points(), weights.values(), estimator); }
};

Vector row_times(Index first, Index count, Index rows) {
  return Vector::NullaryExpr(count, [=](Index i) { return real(first + i + 1) / real(rows); });
}

Smoother::Smoother(Vector x, Cloud cloud, const Smoothing& smoothing)
    : x_(std::move(x)), cloud_(std::move(cloud)), smoothing_(smoothing) {}

Smoother Smoother::of_series(const MatrixRef& series, const Smoothing& smoothing,
                             const Execution& execution) {
  const std::vector<Index> rows = present_rows(series);
  return {row_times(0, series.rows(), series.rows())(rows), Cloud(series, rows, execution),
          smoothing};
}

Matrix Smoother::run(Index count, double bandwidth, const Task& task,
                     const Execution& execution) const {
  const double window =
      real(x_.size()) * std::min(1.0, 18 * bandwidth / (x_[x_.size() - 1] - x_[0]));
  const double passes = smoothing_.estimator == Estimator::kIntrinsic ? 4 : 0.5;
  const double cost = 300 + window * (3 + passes * (1 + real(cloud_.dimension()) / 6));

  Matrix out(count, cloud_.dimension());
  parallel_for(count, cost, execution, [&](Index begin, Index end) {
    Worker worker{*this, {smoothing_.kernel, execution}, {cloud_.dimension(), serial(execution)}};
    for (Index i = begin; i < end; ++i) {
      if (task(worker, i)) {
        out.row(i) = worker.solver.mean().point;
      } else {
        out.row(i).setConstant(kNaN);
      }
    }
  });
  return out;
}

Matrix Smoother::trace(const VectorRef& places, double bandwidth,
                       const std::function<bool(Worker&, double)>& node,
                       const std::function<bool(Worker&, double)>& direct,
                       const Execution& execution) const {
  const auto at_each = [&](const VectorRef& xs, const std::function<bool(Worker&, double)>& find) {
    return run(
        xs.size(), bandwidth, [&](Worker& worker, Index i) { return find(worker, xs[i]); },
        execution);
  };
  if (!smoothing_.interpolate || smoothing_.kernel != Kernel::kGauss)
    return at_each(places, direct);

  Matrix out(places.size(), cloud_.dimension());
  const std::vector<Index> rest = interpolate_curve(
      places, bandwidth, [&](const VectorRef& xs) { return at_each(xs, node); }, out, execution);
  const Matrix solved = at_each(places(rest), direct);
  for (Index i = 0; i < solved.rows(); ++i) out.row(rest[i]) = solved.row(i);
  return out;
}

Matrix Smoother::solve(const VectorRef& places, double bandwidth,
                       const Execution& execution) const {
  const Estimator estimator = smoothing_.estimator;
  const auto node = [&](Worker& worker, double at) {
    return worker.weigh(at, bandwidth) && worker.descend(estimator) == Reach::kUniqueMinimum;
  };
  const auto direct = [&](Worker& worker, double at) {
    require(worker.weigh(at, bandwidth), "with bandwidth ", bandwidth,
            ", fewer than two distinct x have weight at ", at,
            "; widen the bandwidth or use the gauss kernel");
    try {
      worker.solver.solve(worker.points(), worker.weights.values(), estimator);
    } catch (const ConvergenceError& error) {
      throw ConvergenceError(text("at x = ", at, ", ", error.what()));
    }
    return true;
  };
  return trace(places, bandwidth, node, direct, execution);
}

Matrix Smoother::settle(const VectorRef& places, double bandwidth, Notes& notes,
                        const Execution& execution) const {
  Estimator estimator = smoothing_.estimator;
  std::atomic<bool> widened{false};
  std::atomic<bool> stood_in{false};
  const auto find = [&](Worker& worker, double at) {
    if (!worker.weigh_widening(at, bandwidth, 0, x_.size())) widened = true;
    if (worker.settle(estimator)) return true;
    if (estimator == Estimator::kIntrinsic) throw ConvergenceError(kSpreadNote);
    stood_in = true;
    return true;
  };

  Matrix out;
  try {
    out = trace(places, bandwidth, find, find, execution);
  } catch (const ConvergenceError&) {
    estimator = Estimator::kExtrinsic;
    out = trace(places, bandwidth, find, find, execution);
    add_note(notes, kSpreadNote);
  }
  if (widened) add_note(notes, "the bandwidth was widened where its window held under two rows");
  if (stood_in) add_note(notes, "where rows cancel out exactly, the trend takes the nearest row");
  return out;
}

Matrix Smoother::settle_within(const VectorRef& from, const VectorRef& to, const VectorRef& places,
                               double bandwidth, const Execution& execution) const {
  const auto position = [&](double value) {
    return std::lower_bound(x_.data(), x_.data() + x_.size(), value) - x_.data();
  };
  const auto task = [&](Worker& worker, Index i) {
    const Index first = position(from[i]);
    const Index count = position(to[i]) - first;
    if (count < 2) return false;
    worker.weigh_widening(places[i], bandwidth, first, count);
    worker.settle(smoothing_.estimator);
    return true;
  };
  return run(places.size(), bandwidth, task, execution);
}

}  // namespace spherecast::detail
