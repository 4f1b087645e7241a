// From rows as they were really observed to Observations: amounts and counts, blank cells, parts
// that begin or end, and uneven times.
#pragma once

#include <vector>

#include "spherecast/embedding.hpp"
#include "spherecast/observations.hpp"

namespace spherecast {

/// The points, totals and partial rows of `amounts` (T x d, at least 0; NaN for a blank cell). If
/// they are all whole numbers, the totals are the sample sizes too. A row of zeros is a gap whose
/// total is 0. Throws what `Embedding::to_sphere` throws for any other row.
Observations observe_amounts(const MatrixRef& amounts, const Composition& units = {},
                             const Execution& execution = {});

/// A part that did not exist in the rows from `begin` up to `end`.
struct Absence {
  Index part = 0;
  Index begin = 0;
  Index end = 0;
};

/// Reads as 0 each long run of blanks with which a part begins or ends, and returns those runs.
/// Rows that this completes move from `partial_rows` to `points`.
///
/// A run is long if it is over twice any other run of the part's, and has 4 rows and also a tenth
/// of all rows, half a year or 60 rows. Throws InputError for observations whose sizes disagree.
std::vector<Absence> settle_absences(Observations& past);

/// `past.points`, with each partial row completed: its blank parts get the shares that they have in
/// the complete rows around it. Throws as `settle_absences` does.
Matrix complete_rows(const Observations& past);

/// Puts `rows`, which came at any times, onto a calendar of `length` steps. Row i belongs to step
/// `places[i]`, and `rows.offsets[i]` is how far from it. The rows of one step become their mean,
/// in which larger samples weigh more. Dates, predictors and events are left for the caller to set.
///
/// Throws InputError unless each row has an offset, and a place from 0 up to `length`.
Observations pool_rows(const Observations& rows, const std::vector<Index>& places, Index length);

}  // namespace spherecast
