#include "mean/packed_points.hpp"

#include <algorithm>

#include "sphere/checks.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail {
namespace {

using kernels::kStrip;
using StripRow = Eigen::Array<double, 1, kStrip>;

Index strips_for(Index points) { return (points + kStrip - 1) / kStrip; }

}  // namespace

PackedPoints::PackedPoints(const MatrixRef& points, const std::vector<Index>& rows,
                           const Execution& execution)
    : size_(length_of(rows)), dimension_(points.cols()), values_(start_of(strips_for(size_))) {
  parallel_for(strips_for(size_), 2 * real(start_of(1)), execution, [&](Index begin, Index end) {
    // The last point is repeated as padding. Points go in pairs, which makes for wider stores.
    const auto point = [&](Index i) { return points.row(rows[std::min(i, size_ - 1)]).data(); };
    for (Index i = begin * kStrip; i < end * kStrip; i += 2) {
      const double* const left = point(i);
      const double* const right = point(i + 1);
      double* const out = values_.data() + start_of(i / kStrip) + i % kStrip;
      for (Index j = 0; j < dimension_; ++j) {
        Eigen::Map<Eigen::Array2d>(out + j * kStrip) = Eigen::Array2d(left[j], right[j]);
      }
    }
  });
}

PackedPoints PackedPoints::checked(const MatrixRef& points, const std::vector<Index>& rows,
                                   const Execution& execution) {
  // In strips many lengths are checked at once, and the points usually need nothing more.
  PackedPoints packed(points, rows, execution);
  if (packed.dimension_ >= 2 && packed.has_unit_lengths()) return packed;
  return {unit_points(points, "points"), rows, execution};
}

bool PackedPoints::has_unit_lengths() const {
  for (Index strip = 0; strip < strips_for(size_); ++strip) {
    const double* const data = values_.data() + start_of(strip);
    StripRow excess = StripRow::Constant(-1);
    for (Index j = 0; j < dimension_; ++j) excess += StripRow::Map(data + j * kStrip).square();
    if (!(excess.abs() <= kSquaredRounding).all()) return false;
  }
  return true;
}

Matrix PackedPoints::points(Index first, Index count) const {
  return Matrix::NullaryExpr(count, dimension_, [&](Index row, Index column) {
    const Index i = first + row;
    return values_.data()[start_of(i / kStrip) + column * kStrip + i % kStrip];
  });
}

Eigen::Map<Vector> Weights::open(Index first, Index count) {
  first_ = first;
  count_ = count;
  range_ = {first / kStrip, strips_for(first + count)};
  const Index padded = (range_.end - range_.begin) * kStrip;
  if (buffer_.size() < padded) buffer_ = Aligned(padded + padded / 4);
  double* const values = buffer_.data() + first % kStrip;
  std::fill(buffer_.data(), values, 0.0);
  std::fill(values + count, buffer_.data() + padded, 0.0);
  return {values, count};
}

void Weights::set_equal(Index first, Index count) {
  open(first, count).setConstant(1 / real(count));
}

}  // namespace spherecast::detail
