// Auto itself: structural models of the points and, for shares, whatever else earns weight.
#pragma once

#include <memory>
#include <vector>

#include "auto/blend.hpp"
#include "auto/sampling.hpp"

namespace spherecast::detail {

class AutoFit {
 public:
  /// `past` is what else is known of `points`: they are its own, or it is empty. An `earlier` fit
  /// of the same plan only saves time.
  AutoFit(const MatrixRef& points, const Observations& past, const StructuralFit::Tuning& tuning,
          const Execution& execution, const AutoFit* earlier = nullptr);

  // The forecasters refer to its members.
  AutoFit(const AutoFit&) = delete;
  AutoFit(AutoFit&&) = delete;
  AutoFit& operator=(const AutoFit&) = delete;
  AutoFit& operator=(AutoFit&&) = delete;
  ~AutoFit() = default;

  // These are as Auto's, but do not check a horizon or origins.
  [[nodiscard]] const AutoPlan& plan() const { return plan_; }
  [[nodiscard]] const Matrix& series() const;
  [[nodiscard]] const Notes& notes() const { return notes_; }
  [[nodiscard]] std::vector<Effect> effects() const { return roots_->effects(); }
  [[nodiscard]] Matrix in_sample(const Execution& execution) const;
  [[nodiscard]] Index earliest_origin() const { return blend_->earliest_origin(); }
  [[nodiscard]] Index settled_rows() const { return roots_->fit().settled_rows(); }
  [[nodiscard]] bool keeps_errors() const;
  [[nodiscard]] Forecast forecast(const Future& future, const Execution& execution) const;
  [[nodiscard]] std::vector<Matrix> replay(const Replay& replay, const Execution& execution) const;

 private:
  void fit_roots(Matrix series, const Observations& past, const Sampling& sampling,
                 const StructuralFit::Tuning& tuning, const Execution& execution,
                 const ScaledForecaster* earlier);
  void fit_log_ratios(const Observations& past, const Sampling& sampling,
                      const StructuralFit::Tuning& tuning, const Execution& execution,
                      const ScaledForecaster* earlier = nullptr);

  /// The roots, each growth model, and the log-ratios; null for those that the series cannot have.
  [[nodiscard]] Forecasters forecasters() const;

  /// Chooses the weights, and records them in the plan.
  void tune_blend(const RowDetails& details, const Execution& execution);

  /// Turns the blend's `mean` of the steps after `origin` into unit vectors.
  [[nodiscard]] Forecast finished(Matrix mean, Index origin) const;

  bool are_shares_;
  double row_days_ = 0;
  Vector sample_sizes_;
  Matrix points_;  ///< Empty if they are the series that `roots_` holds.
  std::shared_ptr<const ScaledForecaster> roots_;
  std::shared_ptr<const ScaledForecaster> log_ratios_;
  std::unique_ptr<const Blend> blend_;
  AutoPlan plan_;
  Notes notes_;
};

}  // namespace spherecast::detail
