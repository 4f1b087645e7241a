// Points, and weights for them, laid out for the vector kernels.
#pragma once

#include <vector>

#include "kernels/kernels.hpp"
#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"
#include "support/aligned.hpp"

namespace spherecast::detail {

/// The strips [begin, end).
struct StripRange {
  Index begin = 0;
  Index end = 0;
};

/// Points in strips, so that a vector register holds one coordinate of several.
class PackedPoints {
 public:
  /// The given `rows` of `points`, in that order.
  PackedPoints(const MatrixRef& points, const std::vector<Index>& rows, const Execution& execution);

  /// Likewise for all the rows of a caller's `points`. Throws InputError unless they are unit
  /// vectors.
  static PackedPoints checked(const MatrixRef& points, const std::vector<Index>& rows,
                              const Execution& execution);

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] Index dimension() const { return dimension_; }

  [[nodiscard]] kernels::Strips strips(StripRange range) const {
    return {values_.data() + start_of(range.begin), range.end - range.begin, dimension_};
  }

  /// count x d: the points from `first` on.
  [[nodiscard]] Matrix points(Index first, Index count) const;

 private:
  [[nodiscard]] Index start_of(Index strip) const { return strip * kernels::kStrip * dimension_; }
  [[nodiscard]] bool has_unit_lengths() const;

  Index size_;
  Index dimension_;
  Aligned values_;
};

/// Weights for consecutive packed points, with zeros for the others in their strips.
class Weights {
 public:
  /// The weights of `count` points from `first` on, for the caller to set. The buffer is reused.
  Eigen::Map<Vector> open(Index first, Index count);

  void set_equal(Index first, Index count);

  [[nodiscard]] Index first() const { return first_; }

  [[nodiscard]] Eigen::Map<const Vector> values() const {
    return {buffer_.data() + first_ % kernels::kStrip, count_};
  }

  [[nodiscard]] StripRange range() const { return range_; }

  /// Those from the start of `strip` on.
  [[nodiscard]] const double* from(Index strip) const {
    return buffer_.data() + (strip - range_.begin) * kernels::kStrip;
  }

 private:
  Aligned buffer_;
  Index first_ = 0;
  Index count_ = 0;
  StripRange range_;
};

}  // namespace spherecast::detail
