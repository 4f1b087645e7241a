// The shifts of level in a series of vectors, at the scale of its rows.
#pragma once

#include <vector>

#include "spherecast/execution.hpp"
#include "spherecast/seasons.hpp"
#include "structural_breaks/shift_test.hpp"

namespace spherecast::detail::breaks {

/// The fewest observations to search. A convention, as is the next.
inline constexpr Index kFewestObserved = 16;

/// A test sees this many observations, so its noise is the local one and its cost is bounded.
inline constexpr Index kWindow = 160;

/// `values` less their seasons, which are fitted beside a smooth trend and `shifts`.
Matrix deseasoned(const Matrix& values, const std::vector<Season>& seasons,
                  const std::vector<Shift>& shifts, const Execution& execution);

/// A break in the tangent space.
struct Step {
  Index row = 0;
  Point middle;  // Halfway between the two levels.
  Point size;
  Point standard_error;
};

/// Shifts are added one at a time, and then each must hold given the others.
class Search {
 public:
  /// Keeps the shifts whose posterior odds reach `odds`. `execution` must outlive this object.
  Search(const Matrix& tangents, const std::vector<Season>& seasons, double odds,
         const Execution& execution);

  [[nodiscard]] const std::vector<Shift>& shifts() const { return shifts_; }

  /// What `shift` is in the columns of `tangents`, which have no season and may have more gaps.
  [[nodiscard]] Step measure(const Shift& shift, const Matrix& tangents) const;

 private:
  struct Window {
    Index first;
    Index count;
  };

  void add_shifts();
  void drop_crowd();
  void confirm();
  bool examine(Index row);
  void leave_out(const Shift& shift, Index undone);
  void retest(Shift& shift);
  [[nodiscard]] bool cancel(const Shift& a, const Shift& b) const;
  [[nodiscard]] Window window_at(Index row) const;
  [[nodiscard]] std::vector<Index> known_in(const Window& window, Index except) const;
  [[nodiscard]] ShiftTest test_of(const Window& window, Index except = -1) const;

  std::vector<Season> seasons_;
  const Execution* execution_;
  std::vector<Index> present_;
  Matrix seasonal_;  // The series along the searched directions,
  Matrix values_;    // and the same without its seasons.
  double needed_;    // The evidence for a break.
  double unspent_;   // The share of the degrees of freedom that the seasons leave.
  std::vector<Shift> shifts_;
  std::vector<double> excursions_;  // Their sizes.
};

}  // namespace spherecast::detail::breaks
