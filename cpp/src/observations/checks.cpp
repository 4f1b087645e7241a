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

/// `values` must be empty, or hold for each row NaN or a number from `least` to `most`.
void require_by_row(const Vector& values, Index rows, const char* name, double least, double most) {
  require(values.size() == 0 || values.size() == rows, "the series has ", rows, " rows, but ",
          values.size(), " ", name, "; give one for every row, or none");
  for (Index row = 0; row < values.size(); ++row) {
    require(!(values[row] < least || values[row] > most), "row ", row, " of the ", name, " is ",
            values[row], "; give a number from ", least, " to ", most);
  }
}

void require_sampling(const Observations& past) {
  const Index rows = past.points.rows();
  require_by_row(past.totals, rows, "totals", 0, kInfinity);
  require_by_row(past.sample_sizes, rows, "sample sizes", kSmallestSquarable, kLargestSquarable);
  require_by_row(past.offsets, rows, "offsets", -1, 1);
  require_by_row(past.replicates, rows, "replicates", 1, kLargestSquarable);
  require(!past.offsets.hasNaN() && !past.replicates.hasNaN(),
          "an offset or a number of replicates is NaN; give 0 and 1 at a gap");
  require(past.are_shares || (past.partial_rows.empty() && past.sample_sizes.size() == 0),
          "sample sizes and partial rows belong to shares; set are_shares, or leave them out");
  Index next = 0;
  for (const PartialRow& partial : past.partial_rows) {
    require(partial.row >= next && partial.row < rows && is_gap(past.points, partial.row) &&
                partial.point.size() == past.points.cols() && partial.total >= 0 &&
                !(partial.point.array() < 0 || partial.point.array() > 1).any(),
            "the partial row ", partial.row,
            " is malformed; give gaps in ascending order, each with a root or NaN for every part");
    next = partial.row + 1;
  }
}

}  // namespace

void require_observations(const Observations& past) {
  const char* whose = "the series";
  require_dates(past.dates, past.points.rows(), whose);
  require_events(past.events, past.dates, whose);
  require_predictors(past.predictors, past.columns, past.points.rows(), whose);
  require_sampling(past);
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
