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
  /// One for each lag.
  [[nodiscard]] const Vector& coefficients() const;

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
  /// Fits `series` (T x d unit vectors, T >= 6, at most half gaps). Throws InputError.
  explicit Sar(const MatrixRef& series, const OrderOptions& options = {},
               const Execution& execution = {})
      : Autoregression(series, false, options, execution) {}
};

/// On the rotations from each row to the next. Forecasts apply the true matrix exponential.
class Dsar final : public Autoregression {
 public:
  /// Fits `series` (T x d unit vectors, T >= 6, at most half gaps). Throws InputError.
  explicit Dsar(const MatrixRef& series, const OrderOptions& options = {},
                const Execution& execution = {})
      : Autoregression(series, true, options, execution) {}
};

}  // namespace spherecast
