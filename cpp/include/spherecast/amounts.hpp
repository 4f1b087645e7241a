// Forecasts of amounts: a model of their shares, joined to a model of their total.
#pragma once

#include <memory>
#include <vector>

#include "spherecast/auto.hpp"
#include "spherecast/embedding.hpp"

namespace spherecast {

/// A model like any other, whose points hold the shares and the total together, so that
/// `Uncertainty` allows for the link between the two. `embedding()` turns points into d + 1
/// columns: the amounts, which are at least 0, and then their sum.
///
///     const Amounts amounts(shares, past);
///     const Matrix mean = amounts.forecast(12).mean;
///     const Matrix table = amounts.embedding().from_sphere(mean);
///     const Bounds bounds = Uncertainty(amounts).bounds(mean, amounts.embedding(), 90);
class Amounts final : public FittedModel {
 public:
  /// `shares` was fitted to `past`, and must outlive this. `units` made its points, and `options`
  /// are for the total, which has seasons of its own. If `shares` is an Auto, the result is
  /// averaged with a forecast of the amounts' square roots.
  ///
  /// Throws InputError unless `past` has totals, at least 4 of them known and not all 0.
  Amounts(const FittedModel& shares, const Observations& past, const Composition& units = {},
          const AutoOptions& options = {}, const Execution& execution = {});

  /// The same by earlier `plans()`, without tuning. Also throws InputError if they are malformed.
  Amounts(const FittedModel& shares, const Observations& past, const Composition& units,
          const std::vector<AutoPlan>& plans, const Execution& execution = {});

  /// That of the total, then any of the square roots.
  [[nodiscard]] std::vector<AutoPlan> plans() const;

  [[nodiscard]] const Embedding& embedding() const;

  // See FittedModel for shapes and errors. Points have d + 2 coordinates.
  [[nodiscard]] const Matrix& series() const override;
  [[nodiscard]] Notes notes() const override { return {}; }
  [[nodiscard]] InSample in_sample(const Execution& execution) const override;
  [[nodiscard]] Index earliest_origin() const override;
  [[nodiscard]] std::vector<double> periods() const override;
  void replay(const std::vector<Index>& origins, Index horizon, const Receiver& receive,
              const Execution& execution) const override;
  void rehearse(const std::vector<Index>& origins, const std::vector<Index>& steps,
                const Receiver& receive, const Execution& execution) const override;

 private:
  struct State;

  [[nodiscard]] Forecast extend(Index horizon, const Execution& execution) const override;
  [[nodiscard]] Forecast extend_to(const Future& future, const Execution& execution) const override;

  std::shared_ptr<const State> state_;
};

}  // namespace spherecast
