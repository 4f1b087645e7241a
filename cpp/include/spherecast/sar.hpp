// The spherical autoregressions of Zhu and Müller (2024).
#pragma once

#include <memory>

#include "spherecast/autoregression.hpp"
#include "spherecast/model.hpp"

namespace spherecast {

namespace detail {
class Process;
}

/// What Sar and Dsar share: an autoregression on the generators of rotations.
class Autoregression : public FittedModel {
 public:
  /// p values for order p, lag 1 first.
  [[nodiscard]] const Vector& coefficients() const;

  // See FittedModel for shapes and errors.
  [[nodiscard]] const Matrix& series() const override { return series_; }
  [[nodiscard]] Notes notes() const override;
  [[nodiscard]] InSample in_sample(const Execution& execution) const override;
  [[nodiscard]] Index earliest_origin() const override;
  void replay(const std::vector<Index>& origins, Index horizon, const Receiver& receive,
              const Execution& execution) const override;

 protected:
  Autoregression(const MatrixRef& series, bool differenced, const OrderOptions& options,
                 const Execution& execution);

 private:
  [[nodiscard]] Forecast extend(Index horizon, const Execution& execution) const override;

  Matrix series_;
  bool differenced_;
  std::shared_ptr<const detail::Process> process_;
};

/// On the rotations from the Fréchet mean to each row.
class Sar final : public Autoregression {
 public:
  /// Fits `series`: T x d unit vectors, of which at least 6, and half, are not gaps.
  ///
  /// Throws CellError for a row that is no unit vector, and InputError for too few rows, or an
  /// order that is outside [1, kMaxOrder] or too high for T.
  explicit Sar(const MatrixRef& series, const OrderOptions& options = {},
               const Execution& execution = {})
      : Autoregression(series, false, options, execution) {}
};

/// On the rotations from each row to the next. Forecasts apply the true matrix exponential.
class Dsar final : public Autoregression {
 public:
  /// Fits `series`: T x d unit vectors, of which at least 6, and half, are not gaps.
  ///
  /// Throws CellError for a row that is no unit vector, and InputError for too few rows, or an
  /// order that is outside [1, kMaxOrder] or too high for T.
  explicit Dsar(const MatrixRef& series, const OrderOptions& options = {},
                const Execution& execution = {})
      : Autoregression(series, true, options, execution) {}
};

}  // namespace spherecast
