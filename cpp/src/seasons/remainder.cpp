#include "seasons/remainder.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <complex>

#include "seasons/fft.hpp"
#include "sphere/series.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail::seasons {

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
  if (rows() > 0) bridge_and_detrend();
}

void Remainder::remove_lines(const std::vector<double>& positions) {
  // Gaps make the lines overlap, so one pass leaves some of each behind.
  constexpr int kPassesWithGaps = 3;  // A convention.
  const int passes = observed_rows() < rows() ? kPassesWithGaps : 1;
  for (int pass = 0; pass < passes; ++pass) {
    for (const double position : positions) remove_line(position);
  }
  bridge_and_detrend();
}

void Remainder::remove_line(double position) {
  const auto length = real(rows());
  const double angle = kPi * position / length;
  Eigen::MatrixX2d sinusoid(rows(), 2);
  Eigen::MatrixX2d instrument(rows(), 2);
  parallel_for(rows(), 10, *execution_, [&](Index begin, Index end) {
    const std::complex<double> step = std::polar(1.0, angle);
    std::complex<double> phase = std::polar(1.0, angle * real(begin));
    for (Index t = begin; t < end; ++t, phase *= step) {
      sinusoid.row(t) << phase.real(), phase.imag();
    }
    instrument.middleRows(begin, end - begin).setZero();
  });

  // A fast line is fitted to the changes between observations, which a trend cannot leak into.
  // By convention, it is fast if it makes more cycles than each cycle has rows.
  const double cycles = position / 2;
  const bool fast = cycles * cycles > length;
  parallel_for(observed_rows(), 10, *execution_, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      const auto here = sinusoid.row(observed_[i]);
      const auto before = sinusoid.row(observed_[std::max<Index>(i - 1, 0)]);
      const auto after = sinusoid.row(observed_[std::min(i + 1, observed_rows() - 1)]);
      if (fast) {
        instrument.row(observed_[i]) = (here - before) - (after - here);
      } else {
        instrument.row(observed_[i]) = here;
      }
    }
  });

  Eigen::Matrix2d normal = instrument.transpose().lazyProduct(sinusoid);
  constexpr double kSineRidge = 1e-9;  // Period 2 has no sine.
  normal.diagonal().array() += kSineRidge * (1 + normal.trace());
  const Eigen::Matrix2d inverse = normal.inverse();
  for_each_column([&](Eigen::Ref<Vector> column) {
    const Eigen::Vector2d amplitude =
        inverse * Eigen::Vector2d(instrument.col(0).dot(column), instrument.col(1).dot(column));
    column -= amplitude(0) * sinusoid.col(0) + amplitude(1) * sinusoid.col(1);
  });
}

void Remainder::bridge_and_detrend() {
  const auto ramp = Vector::LinSpaced(rows(), -1, 1);
  const double energy =
      real(rows()) * real(rows() + 1) / (3 * real(std::max<Index>(rows() - 1, 1)));
  for_each_column([&](Eigen::Ref<Vector> column) {
    Index previous = observed_.front();
    column.head(previous).setConstant(column(previous));
    for (const Index next : observed_) {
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
