// The forecasters that Auto blends. Each gives vectors whose directions are its forecasts.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "auto/growth.hpp"
#include "auto/scale.hpp"
#include "auto/structural_fit.hpp"

namespace spherecast::detail {

class Forecaster {
 public:
  Forecaster() = default;
  Forecaster(const Forecaster&) = delete;
  Forecaster(Forecaster&&) = delete;
  Forecaster& operator=(const Forecaster&) = delete;
  Forecaster& operator=(Forecaster&&) = delete;
  virtual ~Forecaster() = default;

  [[nodiscard]] virtual Matrix forecast(const Future& future, const Execution& execution) const = 0;
  [[nodiscard]] virtual Index earliest_origin() const = 0;

  /// Its weight in a blend before any data. The growth models share that of one forecaster.
  [[nodiscard]] virtual double prior() const { return 1; }

  /// A forecast for each origin.
  [[nodiscard]] virtual std::vector<Matrix> replay(const Replay& replay,
                                                   const Execution& execution) const = 0;
};

/// Structural models on some scale.
class ScaledForecaster final : public Forecaster {
 public:
  ScaledForecaster(Scale scale, StructuralFit fit) : scale_(scale), fit_(std::move(fit)) {}

  [[nodiscard]] const Scale& scale() const { return scale_; }
  [[nodiscard]] const StructuralFit& fit() const { return fit_; }

  [[nodiscard]] Matrix forecast(const Future& future, const Execution& execution) const override;
  [[nodiscard]] Index earliest_origin() const override { return fit_.earliest_origin(); }
  [[nodiscard]] std::vector<Matrix> replay(const Replay& replay,
                                           const Execution& execution) const override;

  /// Between unit vectors.
  [[nodiscard]] std::vector<Effect> effects() const;

 private:
  Scale scale_;
  StructuralFit fit_;
};

class GrowthForecaster final : public Forecaster {
 public:
  /// `series` and `sizes` must outlive it.
  GrowthForecaster(const GrowthModel& model, const Matrix& series, const Vector& sizes)
      : model_(model), series_(series), sizes_(sizes) {}

  [[nodiscard]] Matrix forecast(const Future& future, const Execution& execution) const override;
  [[nodiscard]] Index earliest_origin() const override;
  [[nodiscard]] double prior() const override;
  [[nodiscard]] std::vector<Matrix> replay(const Replay& replay,
                                           const Execution& execution) const override;

 private:
  GrowthModel model_;
  const Matrix& series_;
  const Vector& sizes_;
};

}  // namespace spherecast::detail
