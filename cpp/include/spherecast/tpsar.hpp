// The trend-periodic spherical autoregression of Xu and Shang.
#pragma once

#include <memory>

#include "spherecast/autoregression.hpp"
#include "spherecast/decomposition.hpp"
#include "spherecast/model.hpp"

namespace spherecast {

namespace detail {
class PartialRegression;
class Process;
class Smoother;
struct Covariates;
}  // namespace detail

struct TpsarOptions : DecompositionOptions, OrderOptions {};

/// A decomposition, and a spherical autoregression on its residuals.
class Tpsar final : public FittedModel {
 public:
  /// Fits `series`: T x d unit vectors, of which at least 6, and half, are not gaps.
  ///
  /// Throws what `decompose` throws, and InputError for an order that is outside [1, kMaxOrder] or
  /// too high for T.
  explicit Tpsar(const MatrixRef& series, const TpsarOptions& options = {},
                 const Execution& execution = {});

  /// The same with predictors and events, which `forecast` then needs for the future too.
  explicit Tpsar(const Observations& past, const TpsarOptions& options = {},
                 const Execution& execution = {});

  /// Its components are T x d.
  [[nodiscard]] const Decomposition& decomposition() const { return parts_; }

  /// p values for order p, lag 1 first.
  [[nodiscard]] const Vector& coefficients() const;

  /// Options that repeat this fit, on these rows or on more, without tuning.
  [[nodiscard]] TpsarOptions tuned() const;

  // See FittedModel for shapes and errors.
  [[nodiscard]] const Matrix& series() const override { return parts_.observed; }
  [[nodiscard]] Notes notes() const override;
  [[nodiscard]] std::vector<Effect> effects() const override { return parts_.effects; }
  [[nodiscard]] InSample in_sample(const Execution& execution) const override;
  [[nodiscard]] Index earliest_origin() const override;
  [[nodiscard]] std::vector<double> periods() const override;
  void replay(const std::vector<Index>& origins, Index horizon, const Receiver& receive,
              const Execution& execution) const override;

 private:
  [[nodiscard]] Forecast extend(Index horizon, const Execution& execution) const override;
  [[nodiscard]] Forecast extend_to(const Future& future, const Execution& execution) const override;

  Smoothing smoothing_;
  Decomposition parts_;
  std::shared_ptr<const detail::Smoother> smoother_;
  std::shared_ptr<const detail::Process> process_;

  // Both are null without predictors and events.
  std::shared_ptr<const detail::Covariates> known_;
  std::shared_ptr<const detail::PartialRegression> regression_;
};

}  // namespace spherecast
