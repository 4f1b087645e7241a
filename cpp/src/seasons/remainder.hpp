// What is left of a series once its straight trend and the seasons found so far are taken out.
#pragma once

#include <vector>

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::seasons {

/// A series in ambient coordinates, with its gaps bridged by straight lines.
///
/// Gaps at either end are dropped, and so are the few oldest rows that would slow the transform.
class Remainder {
 public:
  explicit Remainder(const MatrixRef& series);

  [[nodiscard]] Index rows() const { return values_.rows(); }
  [[nodiscard]] Index observed_rows() const { return static_cast<Index>(observed_.size()); }
  [[nodiscard]] const Eigen::MatrixXd& values() const { return values_; }

  /// Takes out the sinusoids that make `positions` half cycles in `rows()` rows.
  void remove_lines(const std::vector<double>& positions, const Execution& execution);

 private:
  void remove_line(double position);
  void bridge_and_detrend();

  Eigen::MatrixXd values_;
  std::vector<Index> observed_;
};

}  // namespace spherecast::seasons
