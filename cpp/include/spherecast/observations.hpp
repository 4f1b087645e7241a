// All that a caller knows about the rows of a series, and about the rows to forecast.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "spherecast/types.hpp"

namespace spherecast {

/// What one column of predictors holds.
struct Predictor {
  enum class Type : std::uint8_t {
    kNumber,    ///< Any finite number. A flag is 0 or 1.
    kCategory,  ///< A code from 0 up. One that the past never had has no effect.
  };

  std::string name;
  Type type = Type::kNumber;

  /// For a value that belongs to one part, such as a brand's price: that part's coordinate, and the
  /// name ("price") that it shares with the same value of the other parts. Otherwise -1 and empty.
  Index part = -1;
  std::string family;
};

/// One day of a holiday or other event. Days with one name share an effect.
struct Event {
  std::string name;
  std::int64_t day = 0;  ///< Since 1 January 1970.
};

/// The time that each row covers, from `starts` up to `ends`, in days since 1 January 1970 on the
/// local clock. Both are empty for rows without dates.
struct Dates {
  Vector starts;
  Vector ends;
};

/// A row of shares of which only some parts are known.
struct PartialRow {
  Index row = 0;

  /// The square roots of the known parts' shares of their own sum, and NaN for the others.
  Point point;

  /// The sum of the known amounts.
  double total = 0;
};

/// The past. All but `points` may be left empty.
struct Observations {
  /// T x d unit vectors. A gap is a row of NaN.
  Matrix points;

  /// T of each.
  Dates dates;

  /// T x p finite values, and what each of the p columns is.
  Matrix predictors;
  std::vector<Predictor> columns;

  /// In any order, and also just outside the rows, since the days around an event count too. They
  /// need `dates`.
  std::vector<Event> events;

  /// Whether the points are the square roots of shares. rows.hpp fills in this and what follows.
  bool are_shares = false;

  /// T sums of the amounts, NaN where unknown. A row whose total is 0 has no shares, so is a gap.
  Vector totals = {};

  /// For shares: T numbers of counts or respondents, each positive, or NaN where unknown.
  Vector sample_sizes = {};

  /// For shares: those gaps of which some parts are known, in ascending order.
  std::vector<PartialRow> partial_rows = {};

  /// For rows that came at uneven times, T of each: by how many steps a row's true time lies after
  /// its place, from -1 to 1; and how many rows it is the mean of. Most rows may then be gaps.
  Vector offsets = {};
  Vector replicates = {};
};

/// The rows to forecast. A fit needs here whatever it was given for the past.
struct Future {
  Index horizon = 0;

  /// `horizon` of each.
  Dates dates;

  /// horizon x p finite values, in the columns of the past.
  Matrix predictors;

  /// Those after the last observed row. The past's events still count.
  std::vector<Event> events;
};

/// What one predictor or event does, with all else held as usual.
struct Effect {
  enum class Source : std::uint8_t { kPredictor, kEvent, kCalendar };

  Source source = Source::kPredictor;

  /// Of the predictor, the event or the calendar's term.
  std::string name;

  /// For a predictor: its column, and the two values that are compared.
  Index column = -1;
  double from = 0;
  double to = 1;

  /// The forecast moves from `baseline` (a unit vector) to the direction of `baseline` + `change`.
  Point baseline;
  Point change;

  /// Of each coordinate of `change`.
  Point standard_error;
};

}  // namespace spherecast
