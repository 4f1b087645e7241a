// What every fitted model can do. Intervals and diagnostics are built on this alone.
#pragma once

#include <functional>
#include <vector>

#include "spherecast/execution.hpp"
#include "spherecast/observations.hpp"
#include "spherecast/types.hpp"

namespace spherecast {

/// The longest forecast, in steps and in values.
inline constexpr Index kMaxHorizon = 100'000;
inline constexpr Index kMaxForecastCells = 100'000'000;

struct Forecast {
  Matrix mean;  ///< horizon x d unit vectors.
  Notes notes;
};

/// A model's one-step predictions of its own series.
struct InSample {
  Matrix mean;      ///< T x d; a row of NaN where there is no prediction yet.
  Index order = 0;  ///< Autoregressive coefficients fitted; a whiteness test allows for them.
  Index cycle = 0;  ///< The period of fitted phase means, which bias the lags that it divides.
};

/// A fitted model. It is immutable, so threads may share one.
class FittedModel {
 public:
  /// Receives a position in `origins` and the forecast made there. Calls may run at the same time.
  using Receiver = std::function<void(Index, const Matrix&)>;

  virtual ~FittedModel() = default;

  /// The T x d series that the model was fitted to.
  [[nodiscard]] virtual const Matrix& series() const = 0;

  /// The fallbacks that the fit needed.
  [[nodiscard]] virtual Notes notes() const = 0;

  /// Steps 1 to `horizon` after the last row, horizon x d. Throws InputError for a horizon outside
  /// [1, kMaxHorizon], or for more than kMaxForecastCells values.
  [[nodiscard]] Forecast forecast(Index horizon, const Execution& execution = {}) const;

  /// The same for `future.horizon` steps, given what is known of them. It also throws InputError
  /// if `future` lacks what the fit needs, or has predictors or events that the model cannot use.
  [[nodiscard]] Forecast forecast(const Future& future, const Execution& execution = {}) const;

  /// What each predictor, event and term of the calendar does. Empty for a fit that has none.
  [[nodiscard]] virtual std::vector<Effect> effects() const;

  /// The one-step predictions, T x d.
  [[nodiscard]] virtual InSample in_sample(const Execution& execution) const = 0;

  /// The fewest rows from which `replay` can forecast.
  [[nodiscard]] virtual Index earliest_origin() const = 0;

  /// Forecasts `horizon` steps from the first `origins[i]` rows alone, with the tuning kept.
  /// Each forecast is horizon x d. Throws InputError for a horizon that `forecast` refuses, or
  /// unless the origins ascend within [earliest_origin(), T].
  virtual void replay(const std::vector<Index>& origins, Index horizon, const Receiver& receive,
                      const Execution& execution) const = 0;

  /// Of its seasons, in rows. Errors may be larger at some phases of the shortest than at others.
  [[nodiscard]] virtual std::vector<double> periods() const { return {}; }

  /// How many of the first rows intervals learn from. By default, all.
  [[nodiscard]] virtual Index settled_rows() const { return series().rows(); }

  /// What intervals learn from: as `replay`, but a forecast has only the ascending `steps`. A model
  /// that can do so leaves out what its tuning learnt from the rows that are forecast.
  virtual void rehearse(const std::vector<Index>& origins, const std::vector<Index>& steps,
                        const Receiver& receive, const Execution& execution) const;

 protected:
  FittedModel() = default;
  FittedModel(const FittedModel&) = default;
  FittedModel(FittedModel&&) = default;
  FittedModel& operator=(const FittedModel&) = default;
  FittedModel& operator=(FittedModel&&) = default;

 private:
  /// What `forecast` returns, once it has checked the horizon.
  [[nodiscard]] virtual Forecast extend(Index horizon, const Execution& execution) const = 0;

  /// Likewise for a future. Unless overridden, it refuses predictors and events, and ignores dates.
  [[nodiscard]] virtual Forecast extend_to(const Future& future, const Execution& execution) const;
};

}  // namespace spherecast
