// Global Fréchet regression on predictors and events, with the trend and the season partialled out
// of both sides (Speckman, 1988).
#pragma once

#include <vector>

#include "design/linear_terms.hpp"
#include "regression/ridge.hpp"
#include "spherecast/decomposition.hpp"

namespace spherecast::detail {

class PartialRegression {
 public:
  /// Decomposes a checked `series` with the tuning done. Of `known`, which may have more rows, it
  /// reads only those of the series.
  PartialRegression(const Matrix& series, const Covariates& known, double bandwidth,
                    const std::vector<Season>& seasons, const std::vector<Break>& breaks,
                    const Smoothing& smoothing, const Execution& execution);

  /// Moves the decomposition out, so it can be called once. It has no `effects` yet.
  [[nodiscard]] Decomposition take_parts() { return std::move(parts_); }

  /// The component, around the decomposition's `detrended_mean`, at `rows` of `terms()`.
  [[nodiscard]] Matrix at(const Matrix& rows, Notes& notes, const Execution& execution) const;

  [[nodiscard]] const LinearTerms& terms() const { return terms_; }
  [[nodiscard]] const TunedRidge& ridge() const { return ridge_; }

  /// The rows of the series that are not gaps.
  [[nodiscard]] const std::vector<Index>& present() const { return present_; }

  /// n x d: the regression's errors at those rows, tangent at `detrended_mean`.
  [[nodiscard]] const Matrix& errors() const { return errors_; }

 private:
  /// The same around `centre_`.
  [[nodiscard]] Matrix means_at(const Matrix& rows, Notes& notes, const Execution& execution) const;

  Estimator estimator_;
  std::vector<Index> present_;
  LinearTerms terms_;
  Matrix responses_;  // n x d: the series without trend and season.
  Point centre_;      // Their mean.
  Point reference_;   // The decomposition's `detrended_mean`.
  TunedRidge ridge_;  // Of their tangents at the centre.
  Point average_;     // The extrinsic estimator regresses the responses themselves.
  Matrix average_slopes_;
  Matrix errors_;
  Decomposition parts_;
};

}  // namespace spherecast::detail
