// What is left of a series once its straight trend and the seasons found so far are taken out.
#pragma once

#include <vector>

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail::seasons {

/// A series in ambient coordinates, with its gaps bridged by straight lines.
///
/// Gaps at either end are dropped, and so are the few oldest rows that would slow the transform.
/// A wide series that moves in few directions has its coordinates along those alone.
class Remainder {
 public:
  /// `execution` must outlive this object.
  Remainder(const MatrixRef& series, const Execution& execution);

  /// The rows from the first observation to the last.
  [[nodiscard]] Index span() const { return span_; }

  [[nodiscard]] Index rows() const { return values_.rows(); }
  [[nodiscard]] Index observed_rows() const { return static_cast<Index>(observed_.size()); }
  [[nodiscard]] const Eigen::MatrixXd& values() const { return values_; }

  /// Takes out the sinusoids that make `positions` half cycles in `rows()` rows.
  void remove_lines(const std::vector<double>& positions);

  /// Takes out a lasting jump that dwarfs every other, and so cannot be a season's. It would raise
  /// the noise at all but the shortest periods.
  void remove_lone_jump(double longest_period);

 private:
  template <class Visit>
  void for_each_column(const Visit& visit);
  void remove_batch(const std::vector<double>& positions);
  void bridge_and_detrend();
  void narrow();

  const Execution* execution_;
  Index span_ = 0;
  Eigen::MatrixXd values_;
  std::vector<Index> observed_;
};

}  // namespace spherecast::detail::seasons
