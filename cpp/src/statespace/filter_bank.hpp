// The Kalman filters of a few models of one series, run side by side in vector lanes.
#pragma once

#include <functional>
#include <vector>

#include "spherecast/execution.hpp"
#include "statespace/huber.hpp"
#include "statespace/representation.hpp"
#include "statespace/row_details.hpp"
#include "support/aligned.hpp"

namespace spherecast::detail {

using kernels::kBankSize;

/// A number for each filter of a bank, and rows of such.
using Entry = Eigen::Array<double, 1, kBankSize, Eigen::RowMajor | Eigen::DontAlign>;
using Entries = Eigen::Array<double, Eigen::Dynamic, kBankSize, Eigen::RowMajor>;

using EntriesView = Eigen::Map<const Entries>;

/// Consecutive rows of a series. A gap, or a row past the end, is NaN.
struct RowBlock {
  Index first;  ///< The number of its first row.
  Matrix values;
  Matrix design;
  RowDetails details;
};

/// Each filter is a KalmanFilter, but for rounding. Spare lanes repeat the last model.
class FilterBank {
 public:
  /// Called once `row` is taken in, with d rows of errors for each lead: those of the forecasts
  /// that were made just before it.
  using Visitor = std::function<void(Index row, const EntriesView& errors)>;

  /// From 1 to kBankSize `models` of one design, each with its `huber` options, which differ only
  /// in their thresholds. They stand one step before the first row, whose prior mean is `level`.
  FilterBank(const std::vector<StructuralModel>& models, const std::vector<HuberOptions>& huber,
             const PointRef& level, const Execution& execution);

  [[nodiscard]] Index dimension() const { return dimension_; }

  /// The rough cost of a row.
  [[nodiscard]] double row_nanoseconds() const;

  /// Takes in the first `count` rows of `block`, which reaches as far as their `leads`. Those
  /// ascend from 1.
  void run(const RowBlock& block, Index count, const std::vector<Index>& leads,
           const Visitor& visit);

  /// w / sqrt(F) of the last row, for its Huber weight w and forecast variance F.
  [[nodiscard]] Entry innovation_factor() const { return robust_.row(kFactor); }

  /// For each of the ascending `steps`, a row for each dynamic state: its weight Z T^step in the
  /// forecast. Past `straight_steps` the level's increments die away, and add as much again.
  [[nodiscard]] Entries loadings(const std::vector<Index>& steps, double straight_steps) const;

  /// Writes d rows of `out` for each row of `design`. Their `loadings` start at the step `first`.
  void forecast(const Entries& loadings, Index first, const MatrixRef& design, Entries& out) const;

 private:
  static constexpr Index kScale = 0;
  static constexpr Index kCount = 1;
  static constexpr Index kFactor = 2;

  /// What the kernels need. Only those that `run` alone calls change anything.
  [[nodiscard]] kernels::Bank view() const;

  /// Copies the `columns_` of a row of the design.
  void pick_columns(const double* design, double* own) const;

  /// For the forecasts at the `leads` just before `row`: `on_time`, or else `late`, which it sets.
  const double* loadings_at(Index row, const RowDetails& details, const std::vector<Index>& leads,
                            const Entries& on_time, Entries& late) const;

  const kernels::BankKernels* kernels_;
  HuberOptions huber_;
  Index dimension_;
  std::vector<Index> columns_;  ///< Of the design: those that some model uses.

  Entry noise_variance_;
  Entry row_variance_;
  Entry damping_;
  Entry huber_threshold_;
  Entries ar_coefficients_;
  Entry level_prior_variance_;
  Entries disturbance_variances_;

  Index most_pending_;
  Index pending_ = 0;
  Aligned moments_;
  Entries robust_;
};

}  // namespace spherecast::detail
