// A weighted mean of forecasters on different scales, with weights by horizon.
#pragma once

#include <memory>
#include <vector>

#include "auto/forecasters.hpp"

namespace spherecast::detail {

using Forecasters = std::vector<std::shared_ptr<const Forecaster>>;

/// The latest origins, up to a limit, from which all `forecasters` can forecast a row of `series`.
std::vector<Index> validation_origins(const Forecasters& forecasters, const Matrix& series);

/// The mean distance one step ahead of these `origins`, discounted as a member's error is.
double one_step_error(const Forecaster& forecaster, const Matrix& series,
                      const std::vector<Index>& origins, const Execution& execution);

class Blend {
 public:
  /// `weights` is forecasters x leads. A forecaster that has none may be null. Throws InputError
  /// unless each lead's sum to 1.
  Blend(Forecasters forecasters, Matrix weights, std::vector<Index> leads);

  /// The weights that members would get for these forecasts of `series`, made at `origins`.
  static Matrix weights_for(const Forecasters& forecasters, const Matrix& series,
                            const RowDetails& details, const std::vector<Index>& origins,
                            const std::vector<Index>& leads, const Execution& execution);

  [[nodiscard]] Matrix forecast(const Future& future, const Execution& execution) const;
  [[nodiscard]] Index earliest_origin() const;
  [[nodiscard]] std::vector<Matrix> replay(const Replay& replay, const Execution& execution) const;

 private:
  /// Adds a forecaster's part of the mean to `sum`, which may be empty.
  void add(Index forecaster, const std::vector<Index>& steps, Matrix forecast, Matrix& sum) const;

  Forecasters forecasters_;
  Matrix weights_;
  std::vector<Index> leads_;
  std::vector<Index> used_;
};

}  // namespace spherecast::detail
