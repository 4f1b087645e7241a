// The default forecaster: a combination of models, chosen from the data.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "spherecast/model.hpp"
#include "spherecast/seasons.hpp"

namespace spherecast {

/// The newest version of Auto's algorithm, which every new fit uses.
inline constexpr int kAutoAlgorithm = 2;

struct AutoOptions {
  /// Select::kAuto to find the seasons, one period (1 for none), or several seasons.
  std::variant<Select, double, std::vector<Season>> period = Select::kAuto;

  SeasonSearch search;
};

struct AutoMember {
  std::string name;

  /// Its part in the forecast, averaged over horizons and directions.
  double weight = 0;

  /// The mean distance, in radians, of its one-step forecasts of the latest rows.
  double error = 0;

  /// Its variances and weights. The keys belong to the plan's algorithm.
  std::map<std::string, std::vector<double>> parameters;
};

/// All that tuning decided.
struct AutoPlan {
  /// Strongest first.
  std::vector<Season> seasons;

  /// Heaviest first.
  std::vector<AutoMember> members;

  /// What the members share.
  std::map<std::string, std::vector<double>> parameters;

  /// What was chosen and why, in words.
  std::string reason;

  /// The version of the algorithm that made the plan, from 1 to kAutoAlgorithm. Later releases
  /// rebuild the fit with that version's settings, so its forecasts stay the same.
  int algorithm = 1;

  /// The prior variance of each group of regression terms that the data support; often none.
  std::map<std::string, double> variances = {};

  /// The number of rows that the regression was tuned on, and the number of its errors' model.
  Index regression_rows = 0;
  Index regression_member = 0;

  /// The plan of a second combination, on the log-ratios of shares, if one has weight.
  std::vector<AutoPlan> log_ratios = {};
};

class Auto final : public FittedModel {
 public:
  /// Tunes and fits `series`: T x d unit vectors, of which at least 4, and half, are not gaps.
  ///
  /// Throws CellError for a row that is no unit vector, and InputError for too few rows, a negative
  /// `max_period`, a hint below 2, or a given period that the series does not hold twice.
  explicit Auto(const MatrixRef& series, const AutoOptions& options = {},
                const Execution& execution = {});

  /// Fits `series` (as above, and with the plan's d) by an earlier plan, without tuning.
  ///
  /// Throws InputError for a bad series or a malformed plan. For an unknown `algorithm` or
  /// parameter key, the message says "upgrade spherecast".
  Auto(const MatrixRef& series, const AutoPlan& plan, const Execution& execution = {});

  /// As the two above, with all that is known of the rows. A fit with predictors forecasts only a
  /// Future. So does one with events, or with effects of the calendar, and that needs its dates.
  ///
  /// They also throw InputError for observations whose sizes disagree or that are not finite, and
  /// for more than 2,000 predictors, 256 categories in one, or 400 names of events.
  explicit Auto(const Observations& past, const AutoOptions& options = {},
                const Execution& execution = {});
  Auto(const Observations& past, const AutoPlan& plan, const Execution& execution = {});

  /// The same as Auto(past, plan()). Where `past` is this fit's with later rows, the filters go on
  /// from where they stand, and so only those rows take time.
  [[nodiscard]] Auto updated(const Observations& past, const Execution& execution = {}) const;

  /// Whether `updated` made this fit, and it rehearses exactly as the fit before it did. That fit's
  /// Uncertainty then serves, by Uncertainty::moved_to.
  [[nodiscard]] bool keeps_errors() const;

  /// With the series, all that is needed to rebuild this fit.
  [[nodiscard]] const AutoPlan& plan() const;

  // See FittedModel for shapes and errors. In `series`, partial rows are completed.
  [[nodiscard]] const Matrix& series() const override;
  [[nodiscard]] Notes notes() const override;
  [[nodiscard]] std::vector<Effect> effects() const override;
  [[nodiscard]] InSample in_sample(const Execution& execution) const override;
  [[nodiscard]] Index earliest_origin() const override;
  [[nodiscard]] std::vector<double> periods() const override;

  /// Rows added since the tuning are settled a sixty-fourth of its length at a time. The
  /// regression, too, is estimated from these.
  [[nodiscard]] Index settled_rows() const override;

  /// It uses the predictors as they turned out. The regression is estimated from earlier rows
  /// alone, though not again at every origin.
  void replay(const std::vector<Index>& origins, Index horizon, const Receiver& receive,
              const Execution& execution) const override;
  void rehearse(const std::vector<Index>& origins, const std::vector<Index>& steps,
                const Receiver& receive, const Execution& execution) const override;

 private:
  struct State;

  explicit Auto(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  [[nodiscard]] Forecast extend(Index horizon, const Execution& execution) const override;
  [[nodiscard]] Forecast extend_to(const Future& future, const Execution& execution) const override;

  std::shared_ptr<const State> state_;
};

}  // namespace spherecast
