#include "regression/smoother.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "mean/centre.hpp"
#include "mean/solver.hpp"
#include "regression/curve.hpp"
#include "regression/weights.hpp"
#include "sphere/series.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast::detail {

Vector row_times(Index first, Index count, Index rows) {
  return Vector::NullaryExpr(count, [=](Index i) { return real(first + i + 1) / real(rows); });
}

Smoother::Smoother(Vector x, PackedPoints packed, const Smoothing& smoothing)
    : x_(std::move(x)), packed_(std::move(packed)), smoothing_(smoothing) {}

Smoother Smoother::of_series(const MatrixRef& series, const Smoothing& smoothing,
                             const Execution& execution) {
  const std::vector<Index> rows = present_rows(series, execution);
  return {row_times(0, series.rows(), series.rows())(rows), PackedPoints(series, rows, execution),
          smoothing};
}

double Smoother::window(double bandwidth) const {
  constexpr double kGaussianWidth = 18;  // In bandwidths: 2 sqrt(2 * 42); see weights.cpp.
  return real(x_.size()) * std::min(1.0, kGaussianWidth * bandwidth / (x_[x_.size() - 1] - x_[0]));
}

Matrix Smoother::evaluate_curve(const VectorRef& places, double bandwidth, const Method& node,
                                const Method& direct, const Execution& execution) const {
  const auto at_each = [&](const VectorRef& xs, const Method& method) {
    const auto weigh = [&](Index i, Weights& weights) { return method.weigh(xs[i], weights); };
    const auto accept = [&](Index i, Descent& descent) { return method.accept(xs[i], descent); };
    return solve_means(packed_, {xs.size(), method.estimator, window(bandwidth), weigh, accept},
                       execution);
  };
  if (!smoothing_.interpolate || smoothing_.kernel != Kernel::kGauss) {
    return at_each(places, direct);
  }

  Matrix out(places.size(), packed_.dimension());
  const std::vector<Index> rest = interpolate_curve(
      places, bandwidth, [&](const VectorRef& xs) { return at_each(xs, node); }, out, execution);
  const Matrix solved = at_each(places(rest), direct);
  for (Index i = 0; i < solved.rows(); ++i) out.row(rest[i]) = solved.row(i);
  return out;
}

Matrix Smoother::solve(const VectorRef& places, double bandwidth,
                       const Execution& execution) const {
  const LocalLinearKernel line(x_, smoothing_.kernel, execution);
  const auto weigh = [&](double at, Weights& weights) {
    return line.weigh(at, bandwidth, weights);
  };
  const auto is_unique = [](double, Descent& descent) {
    return descent.convergence() == Convergence::kUniqueMinimum;
  };
  const auto require_line = [&](double at, Weights& weights) {
    require(weigh(at, weights), "with bandwidth ", bandwidth,
            ", fewer than two distinct x have weight at ", at,
            "; widen the bandwidth or use the gauss kernel");
    return true;
  };
  const auto require_unique = [&](double at, Descent& descent) {
    try {
      descent.make_unique(serial(execution));
    } catch (const ConvergenceError& error) {
      throw ConvergenceError(text("at x = ", at, ", ", error.what()));
    }
    return true;
  };
  return evaluate_curve(places, bandwidth, {smoothing_.estimator, weigh, is_unique},
                        {smoothing_.estimator, require_line, require_unique}, execution);
}

Matrix Smoother::solve_or_fall_back(const VectorRef& places, double bandwidth, Notes& notes,
                                    const Execution& execution) const {
  const LocalLinearKernel line(x_, smoothing_.kernel, execution);
  std::atomic<bool> widened{false};
  std::atomic<bool> fell_back{false};
  const auto solve_by = [&](Estimator estimator) {
    const auto weigh = [&](double at, Weights& weights) {
      if (!line.weigh_widening(at, bandwidth, weights)) widened = true;
      return true;
    };
    const auto accept = [&](double, Descent& descent) {
      if (descent.convergence() != Convergence::kNone) return true;
      if (estimator == Estimator::kIntrinsic) throw ConvergenceError(kSpreadNote);
      descent.fall_back();
      fell_back = true;
      return true;
    };
    const Method method{estimator, weigh, accept};
    return evaluate_curve(places, bandwidth, method, method, execution);
  };

  Matrix out;
  try {
    out = solve_by(smoothing_.estimator);
  } catch (const ConvergenceError&) {
    out = solve_by(Estimator::kExtrinsic);
    add_note(notes, kSpreadNote);
  }
  if (widened) add_note(notes, "the bandwidth was widened where its window held under two rows");
  if (fell_back) add_note(notes, "where rows cancel out exactly, the trend takes the nearest row");
  return out;
}

Matrix Smoother::solve_within(const VectorRef& from, const VectorRef& to, const VectorRef& places,
                              double bandwidth, const Execution& execution) const {
  const LocalLinearKernel line(x_, smoothing_.kernel, execution);
  const auto weigh = [&](Index i, Weights& weights) {
    const LocalLinearKernel part = line.within(from[i], to[i]);
    if (part.size() < 2) return false;
    part.weigh_widening(places[i], bandwidth, weights);
    return true;
  };
  const auto accept = [](Index, Descent& descent) {
    if (descent.convergence() == Convergence::kNone) descent.fall_back();
    return true;
  };
  return solve_means(
      packed_, {places.size(), smoothing_.estimator, window(bandwidth), weigh, accept}, execution);
}

}  // namespace spherecast::detail
