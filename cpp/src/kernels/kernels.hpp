// The inner loops, once for each instruction set. Nothing here may include Eigen: it fixes its
// instruction set at compile time, and mixing two sets in a program breaks its alignment.
#pragma once

#include <cstddef>

namespace spherecast::kernels {

using Size = std::ptrdiff_t;

/// The points in a strip.
inline constexpr Size kStrip = 16;

/// The sums that can share one reading of the points. Three fill the registers.
inline constexpr Size kBatch = 3;

/// The most partial sums that a kernel keeps for each coordinate.
inline constexpr Size kPartials = 8;

/// `columns`, rounded up to fill the widest pack.
constexpr Size padded(Size columns) { return (columns + 7) / 8 * 8; }

/// A row-major matrix that someone else owns.
struct Panel {
  const double* data;
  Size rows;
  Size columns;
  Size stride;
};

/// `count` blocks of dimension x kStrip, in which a point is a column.
struct Strips {
  const double* data;
  Size count;
  Size dimension;
};

/// How far weighted points lie from a centre, in versines (1 - cos of the distance).
struct Spread {
  double weighted = 0;  ///< Sum of |weight| * versine.
  double largest = 0;
};

/// One weighted sum over strips. Its partials do not depend on the other sums in its batch.
struct Sum {
  const double* weights;  ///< One for each point of the strips.
  double* partials;       ///< dimension x kPartials, at first 0.
  const double* centre;   ///< For gradients only, as is `spread`.
  Spread* spread;
};

/// Adds the points of the strips to each of `count` sums, at most kBatch.
using Summation = void (*)(Strips points, const Sum* sums, Size count);

/// The Kalman filters that run side by side in a bank.
inline constexpr Size kBankSize = 4;

/// The order of a filter's states. The AR lags, and then the coefficients, follow.
inline constexpr Size kLevel = 0;
inline constexpr Size kSlope = 1;
inline constexpr Size kDrift = 2;
inline constexpr Size kFirstLag = 3;

/// The most rows whose updates of the coefficients may wait, to be made in one pass.
inline constexpr Size kMostPending = 8;

/// Filters of the model in statespace/representation.hpp. Each value behind a pointer is an
/// *entry*: kBankSize numbers, one for each filter.
struct Bank {
  Size dimension;
  Size coefficients;
  Size dynamic_states;
  Size most_pending;
  Size pending;  ///< The rows since the coefficients were last updated.

  const double* noise_variance;
  const double* row_variance;
  const double* damping;
  const double* ar_coefficients;
  const double* level_prior_variance;
  const double* disturbance_variances;  ///< The dynamic states' first.

  const double* huber_threshold;
  double huber_memory;
  double diffuse_variance;

  /// A row for each dynamic state, each pending row, and each coefficient. A state's has its means,
  /// and its covariances with the coefficients and (if it is dynamic) with the dynamic states. A
  /// pending row has -v beside Z P, times sqrt(w / F).
  double* moments;

  /// The Huber scale, how many rows it has seen, and w / sqrt(F) of the last row.
  double* scale;
  double* count;
  double* factor;
};

/// Rows that a bank is to forecast.
struct Targets {
  Panel design;            ///< A number for each coefficient.
  const double* loadings;  ///< For each row in turn, an entry for each dynamic state.

  /// For each row, `dimension` numbers to take from its forecast; or null.
  const double* const* outcomes;
};

/// The next row, as RowDetail describes it.
struct Arrival {
  const double* design;
  const double* loadings;
  const double* errors;       ///< Of its forecast, or null for a gap.
  const double* covariances;  ///< What `project` gave for the columns of the coefficients.
  double extra_noise;
  double tolerance;
  double offset;
  bool is_break;
};

struct BankKernels {
  /// Writes `count` entries for each row of `design`: its product with the coefficients' rows, from
  /// the column `first` on. That holds until they are next updated.
  void (*project)(const Bank& bank, Panel design, Size first, Size count, double* out);

  /// Turns what `project` gave for the means into forecasts.
  void (*forecast)(const Bank& bank, const Targets& targets, double* out);

  /// The prediction step and the update step. The caller then counts the row as pending.
  void (*advance)(const Bank& bank, const Arrival& row);

  /// Updates the coefficients by the pending rows.
  void (*settle)(const Bank& bank);
};

/// The kernels of one instruction set.
struct KernelSet {
  const char* name;

  /// out += a b', where the rows of `out` are `stride` apart.
  void (*add_products)(Panel a, Panel b, double* out, Size stride);

  /// out = a' b, likewise. It is the faster where the rows of a and b are few.
  void (*combine)(Panel a, Panel b, double* out, Size stride);

  /// out += weights rows, where `rows` and `out` have `padded` columns, whose padding may change.
  void (*add_mixtures)(Panel weights, Panel rows, double* out, Size stride);

  /// out -= left' right, where `right` and `out` are padded likewise.
  void (*subtract_outer)(const double* left, const double* right, double* out, Size rows,
                         Size columns, Size stride);

  /// Sums weight * point.
  Summation add_points;

  /// Sums weight * (theta / sin theta) * point, where theta is a point's distance from the centre.
  /// Its part that is tangent at the centre is the weighted sum of logs, which is minus the
  /// gradient of half the Fréchet function.
  Summation add_gradients;

  /// Writes the coordinates that `partials` add up to, and clears them for the next sum.
  void (*collect)(double* partials, Size dimension, double* out);

  /// Replaces each value, which is at most 0, by its exponential; by about 1e-304 below -700.
  void (*exponentiate)(double* values, Size count);

  BankKernels banks;
};

const KernelSet& portable();

/// Only for a processor with AVX2 and FMA.
const KernelSet& avx2();

/// Only for a processor with AVX-512F.
const KernelSet& avx512();

}  // namespace spherecast::kernels
