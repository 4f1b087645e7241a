// Predictors and events as the standardised columns of a plain linear regression.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "design/design.hpp"

namespace spherecast::detail {

/// A column for each number, for each category, for each event's name, and for all events together,
/// through which rare and new names borrow from the others.
class LinearTerms {
 public:
  /// Takes the categories, names, means and scales from the ascending `rows` of `known` alone.
  /// Throws InputError for too many columns.
  LinearTerms(const Covariates& known, const std::vector<Index>& rows);

  [[nodiscard]] Index size() const { return size_; }

  /// count x size(): the rows of `known` from `first` on. 0 is the mean.
  [[nodiscard]] Matrix rows(const Covariates& known, Index first, Index count) const;

  /// The row in which one predictor has `value`, and all else is at its mean.
  [[nodiscard]] Point with_predictor(Index predictor, double value) const;

  /// The row that holds `days` of the event `name` and no other event, with all else at its mean.
  [[nodiscard]] Point with_event(const std::string& name, double days) const;

  [[nodiscard]] std::vector<Index> columns_of(Index predictor) const;

  /// The events that fell on the rows, each with its column.
  [[nodiscard]] const std::map<std::string, Index>& events() const { return events_; }

 private:
  /// A number has the one `column`. A category has a column for each of its `codes`.
  struct Place {
    Index column = -1;
    std::map<double, Index> codes;
  };

  [[nodiscard]] Matrix raw_rows(const Covariates& known, Index first, Index count) const;
  void write_predictor(Index predictor, double value, Eigen::Ref<Point> row) const;
  [[nodiscard]] Point standardised(const PointRef& row) const;

  std::vector<Place> predictors_;
  std::map<std::string, Index> events_;
  Index any_event_ = -1;
  Index size_ = 0;
  Point mean_;
  Point scale_;
};

}  // namespace spherecast::detail
