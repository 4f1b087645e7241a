// What tuning decided, in the form that the computation uses. An AutoPlan is its plain form.
#pragma once

#include <array>
#include <vector>

#include "auto/dynamics.hpp"
#include "spherecast/auto.hpp"

namespace spherecast::detail {

/// The horizons at which members are judged and weighted. Weights are interpolated between them.
inline constexpr std::array<Index, 4> kLeads = {1, 3, 8, 21};
inline constexpr Index kLeadCount = kLeads.size();

inline constexpr Index kMostDirections = 6;
inline constexpr Index kMostHarmonics = 64;
inline constexpr Index kMostLags = 6;

struct Recipe {
  std::vector<Season> seasons;

  /// k x d, orthonormal: the directions that have weights of their own.
  Matrix directions;

  std::vector<Dynamics> members;

  /// For each member, kLeadCount x (k + 1): its weight along each direction, then along all the
  /// rest. Each cell sums to 1 over the members.
  std::vector<Matrix> weights;
};

/// The seasons and parameters of `recipe`. Names, overall weights, errors and reason are left
/// empty.
AutoPlan plan_of(const Recipe& recipe);

/// Throws InputError unless `plan` is a sound one for points with `dimension` coordinates.
Recipe recipe_of(const AutoPlan& plan, Index dimension);

}  // namespace spherecast::detail
