// What rebuilding a saved fit depends on beside its plan, for each version of the algorithm.
#pragma once

#include <vector>

#include "spherecast/types.hpp"

namespace spherecast::detail {

/// A released version's values never change. To change one, raise kAutoAlgorithm and give the new
/// version its own; a new feature gets a setting whose value in earlier versions turns it off.
struct Settings {
  int algorithm = 0;

  /// The filters read at least this many of the latest rows, and this many of the longest cycle.
  double window_rows = 0;
  double window_cycles = 0;

  /// The window's start moves by this part of it at a time, so that nearby origins share one pass.
  Index window_strides = 0;

  /// The horizons, ascending from 1, at which members are scored and weighted.
  std::vector<Index> leads;

  /// A slope is extended straight for this part of the rows read, and then levels off.
  double straight_share = 0;

  /// The level's prior variance, which the first row overrules.
  double level_prior_variance = 0;

  /// See HuberOptions.
  Index huber_memory = 0;
  double huber_diffuse_variance = 0;

  /// A mean of unit vectors that is shorter than this has no direction.
  double shortest_mean = 0;

  /// Whether dates, predictors and events are used.
  bool covariates = false;

  [[nodiscard]] Index lead_count() const { return static_cast<Index>(leads.size()); }
};

/// Throws InputError, and asks for an upgrade, unless this release knows `algorithm`.
Settings settings_of(int algorithm);

}  // namespace spherecast::detail
