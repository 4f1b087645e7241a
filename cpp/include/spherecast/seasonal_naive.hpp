// The baseline that repeats the last cycle.
#pragma once

#include <variant>

#include "spherecast/model.hpp"
#include "spherecast/seasons.hpp"

namespace spherecast {

struct SeasonalNaiveOptions {
  /// Select::kAuto for the strongest season, or a period from 1 to T, which may be fractional.
  std::variant<Select, double> period = Select::kAuto;

  SeasonSearch search;
};

/// Each forecast is the latest row in the same phase that is not a gap.
class SeasonalNaive final : public FittedModel {
 public:
  /// Fits `series`: T x d unit vectors, of which at least 2, and half, are not gaps.
  ///
  /// Throws CellError for a row that is no unit vector, and InputError for too few rows, a period
  /// outside [1, T], or Select::kPaper.
  explicit SeasonalNaive(const MatrixRef& series, const SeasonalNaiveOptions& options = {},
                         const Execution& execution = {});

  /// In rows; 1 if no season was found.
  [[nodiscard]] double period() const { return period_; }

  // See FittedModel for shapes and errors.
  [[nodiscard]] const Matrix& series() const override { return series_; }
  [[nodiscard]] Notes notes() const override { return {}; }
  [[nodiscard]] InSample in_sample(const Execution& execution) const override;
  [[nodiscard]] Index earliest_origin() const override;
  [[nodiscard]] std::vector<double> periods() const override { return {period_}; }
  void replay(const std::vector<Index>& origins, Index horizon, const Receiver& receive,
              const Execution& execution) const override;

 private:
  [[nodiscard]] Forecast extend(Index horizon, const Execution& execution) const override;
  [[nodiscard]] Forecast forecast_from(Index origin, Index horizon) const;

  Matrix series_;
  double period_;
};

}  // namespace spherecast
