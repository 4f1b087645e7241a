// A weighted combination of structural models with a regression, for any series of vectors.
#pragma once

#include <cstdint>
#include <functional>
#include <variant>
#include <vector>

#include "auto/adjustment.hpp"
#include "auto/ensemble.hpp"

namespace spherecast::detail {

enum class Purpose : std::uint8_t {
  kExact,       ///< As FittedModel::replay.
  kComparison,  ///< Nearly that, with whatever shortcuts are safe.
  kRehearsal,   ///< As FittedModel::rehearse: the same shortcuts, and weights that are held out.
};

/// The forecasts that a replay is to make: from each of the `origins`, at the ascending `steps`.
struct Replay {
  const std::vector<Index>& origins;
  const std::vector<Index>& steps;
  Purpose purpose = Purpose::kExact;
};

/// Forecasts are on the scale of the series, and need not have length 1.
class StructuralFit {
 public:
  /// How to choose a plan, or the plan to follow.
  using Tuning = std::variant<PlanSearch, AutoPlan>;

  /// A better value for a row, given the forecast of it from the rows before.
  using Revision = std::function<Point(Index row, const Point& forecast)>;

  /// `series` has at least 4 rows that are not gaps. Of the ascending `provisional` ones, those
  /// that matter are revised. An `earlier` fit of the same plan only saves time.
  StructuralFit(Matrix series, Covariates known, const Tuning& tuning, const Execution& execution,
                const StructuralFit* earlier = nullptr, const std::vector<Index>& provisional = {},
                const Revision& revise = {});

  [[nodiscard]] const AutoPlan& plan() const { return saved_; }
  [[nodiscard]] const Matrix& series() const { return series_; }
  [[nodiscard]] const Settings& settings() const { return plan_.settings; }

  /// Whether it went on from the state of the earlier fit.
  [[nodiscard]] bool is_continued() const { return is_continued_; }

  // These are as FittedModel's, but do not check a horizon or origins.
  [[nodiscard]] Matrix forecast(const Future& future, const Execution& execution) const;
  [[nodiscard]] Matrix in_sample(const Execution& execution) const;
  [[nodiscard]] std::vector<Effect> effects() const;
  [[nodiscard]] Index earliest_origin() const;
  [[nodiscard]] Index settled_rows() const;
  [[nodiscard]] std::vector<Matrix> replay(const Replay& replay, const Execution& execution) const;

 private:
  void read_plan();
  void regress(const Execution& execution);

  /// Whether a fit from scratch would pass through the state that `earlier` is in.
  [[nodiscard]] bool follows_on_from(const StructuralFit& earlier) const;
  void take_over(const StructuralFit& earlier, const Revision& revise);

  [[nodiscard]] std::vector<Index> worth_revising(std::vector<Index> rows) const;
  void revise_rows(const Revision& revise, const Execution& execution);

  [[nodiscard]] bool regresses() const { return !regression_.variances.empty(); }

  /// What the members take in.
  [[nodiscard]] const Matrix& filtered() const { return regresses() ? adjusted_ : series_; }

  [[nodiscard]] Adjustment adjustment(const Covariates& known) const {
    return {series_, known, plan_, regression_};
  }

  /// count x d: what the regression adds at the rows from `first` on.
  [[nodiscard]] Matrix effect_at(const Covariates& known, Index first, Index count) const;

  [[nodiscard]] Index start_for(Index origin) const {
    return window_start(plan_, present_, origin);
  }

  Matrix series_;
  Covariates known_;
  std::vector<Index> present_;
  AutoPlan saved_;
  Plan plan_;
  RegressionPlan regression_;
  Coefficients coefficients_;
  Matrix effect_;      ///< What the regression adds to each row, if there is one.
  Matrix adjusted_;    ///< The series less that.
  Ensemble ensemble_;  ///< At the end of the series.
  bool is_continued_ = false;

  /// The rows that were revised, what they held before, and the forecasts of them.
  std::vector<Index> revised_;
  Matrix unrevised_;
  Matrix guesses_;
};

}  // namespace spherecast::detail
