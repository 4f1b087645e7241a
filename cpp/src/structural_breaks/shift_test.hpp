// The Bayes factor for a shift of level in a stretch of a series, whose noise is unknown.
#pragma once

#include <vector>

#include "structural_breaks/shift_scores.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail::breaks {

/// A level lasts at least this many rows. A convention.
inline constexpr Index kShortestLevel = 4;

struct Shift {
  Index row = 0;

  /// The log of the sum of the Bayes factors of the rows that were asked about.
  double evidence = -kInfinity;

  /// In the directions of the test, in which a usual change from row to row is 1.
  Point size;

  /// The same in the columns of the values.
  Point step;

  /// The likeliest model along the shift.
  NoiseModel noise;
};

/// Each column's running median of five, which keeps steps and drops outliers. There are no gaps.
Matrix running_medians(const Matrix& values);

/// The changes from each row to the next, less their mean.
Matrix changes_of(const Matrix& values);

class ShiftTest {
 public:
  /// `values` may have gaps. The level is free to jump at the rows that are `known`.
  ShiftTest(const Matrix& values, std::vector<Index> known);

  /// The likeliest further shift at the rows from `first` to `last`.
  [[nodiscard]] Shift best(Index first, Index last) const;

  /// The same test with one more row known.
  [[nodiscard]] ShiftTest given(Index row) const;

  /// The rows that are neither gaps nor outliers.
  [[nodiscard]] const std::vector<Index>& rows() const { return rows_; }

 private:
  using Table = Eigen::ArrayXXd;  // Models x directions.

  void score();
  [[nodiscard]] std::vector<Index> promising_rows(Index first, Index last) const;
  [[nodiscard]] double log_marginal(const Table& log_likelihoods) const;
  [[nodiscard]] Table log_likelihoods_with_shift(Index row) const;

  std::vector<Index> known_;
  std::vector<Index> rows_;
  Matrix values_;    // Along directions whose noise is uncorrelated.
  Matrix loadings_;  // What a unit along each of them is in the columns given.
  std::vector<NoiseModel> models_;
  Eigen::ArrayXd log_priors_;
  std::vector<ShiftScores> scores_;
  Table log_likelihoods_;  // Without a further shift.
};

}  // namespace spherecast::detail::breaks
