// Auto's plan in the form that the computation uses. AutoPlan is the form that is saved.
#pragma once

#include <vector>

#include "auto/member.hpp"
#include "auto/settings.hpp"
#include "design/clock.hpp"
#include "spherecast/auto.hpp"
#include "statespace/row_details.hpp"

namespace spherecast::detail {

// Conventions that bound the cost. Saved plans reach them, so they may rise but never fall.
inline constexpr Index kMostDirections = 6;
inline constexpr Index kMostHarmonics = 64;
inline constexpr Index kMostLags = 6;

struct Plan {
  Settings settings;
  std::vector<Season> seasons;

  /// k x d, orthonormal: the directions that have weights of their own.
  Matrix directions;

  std::vector<Member> members;

  /// For each member, leads x (k + 1): its weight along each direction, then along all the rest.
  /// Each cell sums to 1 over the members.
  std::vector<Matrix> weights;

  /// Those that the calendar suggests and the search did not find. Some members still model them.
  std::vector<Season> faint_seasons = {};

  /// Rows whose outcomes gave `weights`, and the weights that the rows before them alone give.
  Index first_held_out = 0;
  Index end_held_out = 0;
  std::vector<Matrix> earlier_weights = {};

  // These come from the observations, and are not saved.
  Clock clock = {};
  RowDetails details = {};
};

/// Names, overall weights, errors and the reason are left empty.
AutoPlan serialise_plan(const Plan& plan);

/// Throws InputError unless `saved` is a sound plan for points with `dimension` coordinates.
Plan parse_plan(const AutoPlan& saved, Index dimension);

}  // namespace spherecast::detail
