#include "observations/checks.hpp"

#include <algorithm>

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// About 2.7 million years, so that sums of days stay exact.
constexpr double kFarthestDay = 1e9;

// Codes index tables, and no series has this many rows of distinct categories.
constexpr double kLargestCode = 1e6;

// Starts need not ascend: the local clock goes back an hour each autumn.
void require_dates(const Dates& dates, Index rows, const char* whose) {
  if (dates.starts.size() == 0 && dates.ends.size() == 0) return;
  require(dates.starts.size() == rows && dates.ends.size() == rows, whose, " has ", rows,
          " rows, but ", dates.starts.size(), " starts and ", dates.ends.size(),
          " ends; give one of each for every row, or none");
  for (Index row = 0; row < rows; ++row) {
    const double start = dates.starts[row];
    const double end = dates.ends[row];
    require(-kFarthestDay <= start && start < end && end <= kFarthestDay, "row ", row, " of ",
            whose, " runs from day ", start, " to day ", end,
            "; give finite days since 1970, with each end after its start");
  }
}

void require_events(const std::vector<Event>& events, const Dates& dates, const char* whose) {
  require(events.empty() || dates.starts.size() > 0, whose,
          " has events but no dates; give each row's start and end");
  for (const Event& event : events) {
    require(std::abs(static_cast<double>(event.day)) <= kFarthestDay, "the event '", event.name,
            "' is on day ", event.day, "; give days since 1970");
  }
}

bool is_code(double value) {
  return value >= 0 && value <= kLargestCode && value == std::floor(value);
}

void require_predictors(const Matrix& values, const std::vector<Predictor>& columns, Index rows,
                        const char* whose) {
  const Index count = length_of(columns);
  if (count == 0 && values.size() == 0) return;
  require(values.rows() == rows && values.cols() == count, "the predictors of ", whose, " are ",
          values.rows(), " x ", values.cols(), ", where ", rows, " x ", count,
          " are needed: a row for each step and a column for each predictor");
  for (Index row = 0; row < rows; ++row) {
    for (Index column = 0; column < count; ++column) {
      const double value = values(row, column);
      const bool category = columns[column].type == Predictor::Type::kCategory;
      require(category ? is_code(value) : std::isfinite(value), "the predictor '",
              columns[column].name, "' is ", value, " in row ", row, " of ", whose,
              category ? "; give a whole code from 0 to a million" : "; give a finite number");
    }
  }
}

}  // namespace

Observations only_points(const MatrixRef& points) {
  Observations past;
  past.points = points;
  return past;
}

void require_observations(const Observations& past) {
  const char* whose = "the series";
  require_dates(past.dates, past.points.rows(), whose);
  require_events(past.events, past.dates, whose);
  require_predictors(past.predictors, past.columns, past.points.rows(), whose);
  for (const Predictor& column : past.columns) {
    require(column.part >= -1 && column.part < past.points.cols(), "the predictor '", column.name,
            "' belongs to part ", column.part, "; give -1, or a part below ", past.points.cols());
    require((column.part < 0) == column.family.empty(), "the predictor '", column.name,
            "' needs both a part and a family, or neither");
  }
}

void require_future(const Future& future, const std::vector<Predictor>& columns, bool needs_dates) {
  const char* whose = "the future";
  require_dates(future.dates, future.horizon, whose);
  require(!needs_dates || future.dates.starts.size() > 0,
          "the fit uses dates, but the future has none; give each step's start and end");
  require_events(future.events, future.dates, whose);
  require_predictors(future.predictors, columns, future.horizon, whose);
}

}  // namespace spherecast::detail
