// Shares and their total as one point.
#pragma once

#include "spherecast/embedding.hpp"

namespace spherecast::detail {

/// A row is d amounts and then their total. Its point lies on a patch of a sphere so small that it
/// is flat: there it has the square roots of the amounts' shares, and half the log of the total. A
/// change of 1% is then the same length in both.
class JointEmbedding final : public Embedding {
 public:
  /// `totals` are NaN where unknown, and not all 0.
  explicit JointEmbedding(const Vector& totals);

  /// The scale on which totals are forecast, and its inverse.
  [[nodiscard]] double log_of(double total) const;
  [[nodiscard]] double total_of(double log) const;

  /// A usual total of the latest rows.
  [[nodiscard]] double usual() const { return usual_; }

  /// The point of `total`, shared out in proportion to `parts`, whose sum is positive.
  [[nodiscard]] Point point_of(const PointRef& parts, double total) const;

  [[nodiscard]] std::optional<Range> range(Index column) const override;

 private:
  [[nodiscard]] Index extra_coordinates() const override { return 1; }
  void require_columns(Index columns) const override;
  void lift(const PointRef& values, Index row, RowOut point) const override;
  void lower(const PointRef& point, RowOut values) const override;

  double usual_ = 0;
};

}  // namespace spherecast::detail
