// A fitted autoregression on generators.
#pragma once

#include <memory>

#include "autoregression/generators.hpp"
#include "spherecast/autoregression.hpp"

namespace spherecast::detail {

class Process {
 public:
  /// On the offsets of a checked `series` from its mean, or if `differenced` on its steps.
  Process(const MatrixRef& series, bool differenced, const OrderOptions& options,
          const Execution& execution);

  [[nodiscard]] const Vector& coefficients() const { return coefficients_; }
  [[nodiscard]] const Notes& notes() const { return notes_; }

  /// horizon x d.
  [[nodiscard]] Matrix forecast(Index horizon, const Execution& execution) const;

  /// T x d: each row's one-step prediction; NaN until a full set of lags lies behind it.
  [[nodiscard]] Matrix in_sample(const Execution& execution) const;

 private:
  /// The weights of the lags of row t in the predictions of `count` rows from t on. A gap among the
  /// lags stands at the mean.
  [[nodiscard]] Matrix lag_weights(Index t, Index count) const;

  Notes notes_;
  std::unique_ptr<Generators> generators_;
  Index dimension_;
  Index end_;  // One past the last row that is not a gap.
  Matrix mean_;
  Vector coefficients_;
};

}  // namespace spherecast::detail
