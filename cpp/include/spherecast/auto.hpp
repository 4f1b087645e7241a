// The default forecaster: a combination of models, chosen from the data.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "spherecast/model.hpp"
#include "spherecast/seasons.hpp"

namespace spherecast {

/// The newest version of Auto's algorithm, which every new fit uses.
inline constexpr int kAutoAlgorithm = 1;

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

  /// With the series, all that is needed to rebuild this fit.
  [[nodiscard]] const AutoPlan& plan() const;

  // See FittedModel for shapes and errors.
  [[nodiscard]] const Matrix& series() const override;
  [[nodiscard]] Notes notes() const override;
  [[nodiscard]] InSample in_sample(const Execution& execution) const override;
  [[nodiscard]] Index earliest_origin() const override;
  void replay(const std::vector<Index>& origins, Index horizon, const Receiver& receive,
              const Execution& execution) const override;

 private:
  struct State;

  [[nodiscard]] Forecast extend(Index horizon, const Execution& execution) const override;

  std::shared_ptr<const State> state_;
};

}  // namespace spherecast
