#include "seasons/remainder.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <complex>

#include "seasons/fft.hpp"
#include "sphere/series.hpp"
#include "support/eigen.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"
#include "support/random.hpp"

namespace spherecast::detail::seasons {
namespace {

constexpr Index kLinesAtOnce = 6;  // This bounds the memory.

// Conventions that bound the cost. From kNarrowedWidth columns on, kMovingDirections stand for all
// if they hold kLeastKeptShare of the movement, as twice kSketchRows sums of rows show it.
constexpr Index kNarrowedWidth = 20;
constexpr Index kMovingDirections = 12;
constexpr double kLeastKeptShare = 0.98;
constexpr Index kSketchRows = 64;

// Conventions. A lone jump is this many times any other change along it, and the means of
// kLastingRows rows on either side differ by at least the inverse of it.
constexpr double kLoneJump = 2;
constexpr Index kLastingRows = 12;

}  // namespace

template <class Visit>
void Remainder::for_each_column(const Visit& visit) {
  parallel_for(values_.cols(), 4 * real(rows()), *execution_, [&](Index begin, Index end) {
    for (Index column = begin; column < end; ++column) visit(values_.col(column));
  });
}

Remainder::Remainder(const MatrixRef& series, const Execution& execution) : execution_(&execution) {
  Index end = series.rows();
  while (end > 0 && is_gap(series, end - 1)) --end;
  Index first = 0;
  while (first < end && is_gap(series, first)) ++first;
  span_ = end - first;
  first = end - fast_length(span_);

  values_.resize(end - first, series.cols());
  observed_ = present_rows(series.middleRows(first, rows()), execution);
  // Measuring from one of the points keeps every digit of a tight cluster.
  for_each_row(observed_rows(), series.cols(), execution, [&](Index i) {
    values_.row(observed_[i]) = series.row(first + observed_[i]) - series.row(end - 1);
  });
  if (rows() == 0) return;
  bridge_and_detrend();
  if (values_.cols() >= kNarrowedWidth) narrow();
}

// Long seasons show in the values and short ones in their changes, so both have an equal say. Rows
// are summed with random signs, which keeps their covariance and misses no phase of any season.
void Remainder::narrow() {
  const Index buckets = std::min(kSketchRows, rows());
  Random random(0);
  Vector signs(rows());
  for (double& sign : signs) sign = random.uniform() < 0.5 ? -1 : 1;
  Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(2 * buckets, values_.cols());
  parallel_for(values_.cols(), 2 * real(rows()), *execution_, [&](Index begin, Index end) {
    for (Index axis = begin; axis < end; ++axis) {
      for (Index first = 1; first < rows(); first += buckets) {
        const Index count = std::min(buckets, rows() - first);
        const auto here = values_.col(axis).segment(first, count);
        const auto before = values_.col(axis).segment(first - 1, count);
        sums.col(axis).head(count) += signs.segment(first, count).cwiseProduct(here);
        sums.col(axis).segment(buckets, count) +=
            signs.segment(first, count).cwiseProduct(here - before);
      }
    }
  });
  Matrix sketch = sums;
  sketch.topRows(buckets).normalize();
  sketch.bottomRows(buckets).normalize();
  const Matrix span = leading_span(sketch, kMovingDirections, *execution_);
  const double kept = products(sketch, span, *execution_).squaredNorm();
  if (kept <= kLeastKeptShare * sketch.squaredNorm()) return;

  const Matrix weights = span.transpose();
  Eigen::MatrixXd narrowed(rows(), span.rows());
  parallel_for(rows(), real(span.size()) / 4, *execution_, [&](Index begin, Index end) {
    combine(weights, values_.middleRows(begin, end - begin).transpose(),
            narrowed.middleRows(begin, end - begin).transpose(), *execution_);
  });
  values_ = std::move(narrowed);
}

void Remainder::remove_lone_jump(double longest_period) {
  const Index steps = rows() - 1;
  Vector sizes = Vector::Zero(steps);
  for (const auto column : values_.colwise()) {
    sizes += (column.tail(steps) - column.head(steps)).cwiseAbs2();
  }
  Index last = 0;  // The last row before the jump.
  const double largest = sizes.maxCoeff(&last);
  const Index after = steps - last;
  // A season of about two cycles may show its edge only once.
  if (real(std::max(last + 1, after)) <= longest_period) return;
  if (largest <= kLoneJump * kLoneJump * sizes.mean()) return;

  const Vector jump = (values_.row(last + 1) - values_.row(last)).transpose();
  const Vector along = values_ * jump / largest;
  sizes = (along.tail(steps) - along.head(steps)).cwiseAbs();
  sizes[last] = 0;
  if (kLoneJump * sizes.maxCoeff() > 1) return;
  const Index reach = std::min({last + 1, after, kLastingRows});
  const double lasting =
      along.segment(last + 1, reach).mean() - along.segment(last + 1 - reach, reach).mean();
  if (kLoneJump * lasting < 1) return;
  values_.bottomRows(after).rowwise() -= jump.transpose();
  bridge_and_detrend();
}

void Remainder::remove_lines(const std::vector<double>& positions) {
  // Gaps make the lines overlap, so one pass leaves some of each behind.
  constexpr int kPassesWithGaps = 3;  // A convention.
  const int passes = observed_rows() < rows() ? kPassesWithGaps : 1;
  for (int pass = 0; pass < passes; ++pass) {
    for (auto first = positions.begin(); first != positions.end();) {
      const auto last = first + std::min(kLinesAtOnce, positions.end() - first);
      remove_batch({first, last});
      first = last;
    }
  }
  bridge_and_detrend();
}

// Each line is fitted to what those before it leave, all from one pass over the series.
void Remainder::remove_batch(const std::vector<double>& positions) {
  const Index terms = 2 * length_of(positions);
  const auto length = real(rows());
  Matrix sinusoids(terms, rows());
  parallel_for(rows(), 2 * real(terms), *execution_, [&](Index begin, Index end) {
    for (Index k = 0; k < terms; k += 2) {
      const double angle = kPi * positions[k / 2] / length;
      const std::complex<double> step = std::polar(1.0, angle);
      std::complex<double> phase = std::polar(1.0, angle * real(begin));
      for (Index t = begin; t < end; ++t, phase *= step) {
        sinusoids(k, t) = phase.real();
        sinusoids(k + 1, t) = phase.imag();
      }
    }
  });

  const Index width = values_.cols();
  const auto products_over = [&](Index begin, Index end) {
    const Index first = observed_[begin];
    const Index count = observed_[end - 1] + 1 - first;
    Matrix instruments = Matrix::Zero(terms, count);
    for (Index k = 0; k < terms; ++k) {
      // A fast line is fitted to the changes between observations, which a trend cannot leak into.
      // By convention, it is fast if it makes more cycles than each cycle has rows.
      const double cycles = positions[k / 2] / 2;
      const double neighbours = cycles * cycles > length ? 0.5 : 0;
      for (Index i = begin; i < end; ++i) {
        const double before = sinusoids(k, observed_[std::max<Index>(i - 1, 0)]);
        const double after = sinusoids(k, observed_[std::min(i + 1, observed_rows() - 1)]);
        instruments(k, observed_[i] - first) =
            sinusoids(k, observed_[i]) - neighbours * (before + after);
      }
    }
    Matrix sums = Matrix::Zero(terms, terms + width);
    add_products(instruments, sinusoids.middleCols(first, count), sums.leftCols(terms),
                 *execution_);
    add_products(instruments, values_.middleRows(first, count).transpose(), sums.rightCols(width),
                 *execution_);
    return sums;
  };
  const double cost = real(terms * (terms + width)) / 4;
  const Matrix sums = parallel_sum(observed_rows(), cost, *execution_, products_over);

  Matrix amplitudes = sums.rightCols(width);
  for (Index k = 0; k < terms; k += 2) {
    Eigen::Matrix2d normal = sums.block<2, 2>(k, k);
    constexpr double kSineRidge = 1e-9;  // Period 2 has no sine.
    normal.diagonal().array() += kSineRidge * (1 + normal.trace());
    const Matrix left =
        amplitudes.middleRows(k, 2) - sums.block(k, 0, 2, k).lazyProduct(amplitudes.topRows(k));
    amplitudes.middleRows(k, 2) = normal.inverse().lazyProduct(left);
  }
  parallel_for(rows(), cost, *execution_, [&](Index begin, Index end) {
    constexpr Index kBlock = 96;  // Rows at a time, which stay in the cache.
    Matrix fitted(width, kBlock);
    for (Index first = begin; first < end; first += kBlock) {
      const Index count = std::min(kBlock, end - first);
      combine(amplitudes, sinusoids.middleCols(first, count), fitted.leftCols(count), *execution_);
      values_.middleRows(first, count) -= fitted.leftCols(count).transpose();
    }
  });
}

void Remainder::bridge_and_detrend() {
  const Vector ramp = Vector::LinSpaced(rows(), -1, 1);
  const bool has_gaps = observed_rows() < rows();
  const double energy =
      real(rows()) * real(rows() + 1) / (3 * real(std::max<Index>(rows() - 1, 1)));
  for_each_column([&](Eigen::Ref<Vector> column) {
    Index previous = observed_.front();
    column.head(previous).setConstant(column(previous));
    for (Index i = 1; has_gaps && i < observed_rows(); ++i) {
      const Index next = observed_[i];
      for (Index t = previous + 1; t < next; ++t) {
        const double share = real(t - previous) / real(next - previous);
        column(t) = column(previous) + share * (column(next) - column(previous));
      }
      previous = next;
    }
    const double mean = column.mean();
    const double slope = ramp.dot(column) / energy;
    column.array() -= mean + slope * ramp.array();
  });
}

}  // namespace spherecast::detail::seasons
