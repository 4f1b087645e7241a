// The spherical trend-periodicity decomposition of Xu and Shang.
#pragma once

#include <variant>
#include <vector>

#include "spherecast/breaks.hpp"
#include "spherecast/execution.hpp"
#include "spherecast/observations.hpp"
#include "spherecast/regression.hpp"
#include "spherecast/seasons.hpp"
#include "spherecast/types.hpp"

namespace spherecast {

struct DecompositionOptions {
  /// A rule, or a positive fraction of the series' length.
  std::variant<Select, double> bandwidth = Select::kAuto;

  /// A rule, one period (1 for none), or several seasons. A season without harmonics gets them
  /// from the data, and must fit into the series twice.
  std::variant<Select, double, std::vector<Season>> period = Select::kAuto;

  /// Bounds both rules for the period; the hints serve Select::kAuto.
  SeasonSearch search;

  /// See `choose_period`.
  double penalty_scale = 0.1;

  Smoothing smoothing;

  /// Where the trend jumps. If there are none, an automatic bandwidth looks for them, unless the
  /// period is the paper's.
  std::vector<Break> breaks{};  // NOLINT(readability-redundant-member-init): callers may omit it.
};

/// y = rotate(observed_mean, trend, rotate(detrended_mean, seasonal, resid)), row by row. With a
/// regression, rotate(detrended_mean, regression, resid) stands in the place of resid.
struct Decomposition {
  /// Each T x d. The trend and the season cover gaps; the others keep them.
  Matrix observed;
  Matrix trend;
  Matrix seasonal;
  Matrix detrended;
  Matrix resid;

  Point observed_mean;
  Point detrended_mean;

  double bandwidth = 0;

  /// Strongest first. With `bandwidth` and `breaks`, they give the same decomposition again.
  std::vector<Season> seasons;

  /// What continues `seasonal` past the last row: the phase means of one whole period that has all
  /// its harmonics, or else the coefficients of the harmonics, tangent at `detrended_mean`.
  Matrix pattern;

  Notes notes;

  /// T x d: what the predictors and events do, around `detrended_mean`, at gaps too. This and the
  /// next two are empty if there are none.
  Matrix regression;

  /// T x d: `observed` without that. The trend, the season and the two means are this series'.
  Matrix adjusted;

  std::vector<Effect> effects;

  /// Where `trend` jumps, earliest first.
  std::vector<Break> breaks{};  // NOLINT(readability-redundant-member-init): as above.
};

/// Decomposes `series` (T x d unit vectors, T >= 6, at most half of them gaps).
///
/// Throws CellError for a row that is no unit vector, and InputError for too few rows, a bandwidth
/// that is not positive, or a period that is repeated, is below 2 but not 1, or is too long.
///
/// Where points are too spread for a unique intrinsic mean, it
/// uses the extrinsic one and says so in `notes`.
Decomposition decompose(const MatrixRef& series, const DecompositionOptions& options = {},
                        const Execution& execution = {});

/// The same with one more component: the global Fréchet regression on the predictors and events,
/// which may be constant, collinear or more than the rows. Dates alone change nothing. Rows with
/// offsets are carried along the trend and the season to their places, and `observed` has them
/// there.
///
/// Also throws InputError for dates, predictors or events that do not suit the points.
Decomposition decompose(const Observations& past, const DecompositionOptions& options = {},
                        const Execution& execution = {});

/// The longest period that Select::kPaper considers in `rows` rows when the search sets none:
/// rows / 3, kept from 1 to 40. It does not throw.
Index default_max_period(Index rows);

}  // namespace spherecast
