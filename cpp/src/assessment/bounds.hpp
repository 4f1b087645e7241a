// Each column's interval, from a model's errors.
#pragma once

#include "assessment/error_model.hpp"
#include "spherecast/intervals.hpp"

namespace spherecast::detail {

/// A forecast whose first row is the series' row `first_row`, at the lead `first_lead`.
struct Outlook {
  const MatrixRef& mean;
  Index first_row;
  Index first_lead;
};

/// As Uncertainty::bounds.
Bounds bounds_of(const ErrorModel& errors, const Outlook& outlook, const Embedding& embedding,
                 double level, const Execution& execution);

/// The same for an `embedding` each of whose columns has a range.
Bounds bounds_in_range(const ErrorModel& errors, const Outlook& outlook, const Embedding& embedding,
                       double level, const Execution& execution);

}  // namespace spherecast::detail
