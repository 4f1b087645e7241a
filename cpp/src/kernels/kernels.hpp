// The inner loops, once for each instruction set. Nothing here may include Eigen: it fixes its
// instruction set at compile time, and mixing two sets in a program breaks its alignment.
#pragma once

#include <cstddef>

namespace spherecast::kernels {

using Size = std::ptrdiff_t;

/// A row-major matrix that someone else owns.
struct Panel {
  const double* data;
  Size rows;
  Size columns;
  Size stride;
};

/// How far weighted points lie from a centre, in versines (1 - cos of the distance).
struct Spread {
  double weighted;  ///< Sum of |weight| * versine.
  double largest;
};

struct Table {
  const char* name;

  /// out += a b', where the rows of `out` are `stride` apart.
  void (*add_products)(Panel a, Panel b, double* out, Size stride);

  /// pull += sum of weight * (theta / sin theta) * point, over the columns of `points`, where theta
  /// is a point's distance from `centre`. The part tangent at `centre` is the weighted sum of logs.
  Spread (*add_pull)(Panel points, const double* weights, const double* centre, double* pull);

  /// Replaces each value, which is at most 0, by its exponential; by about 1e-304 below -700.
  void (*exponentiate)(double* values, Size count);
};

const Table& portable();

/// Only for a processor with AVX2 and FMA.
const Table& avx2();

}  // namespace spherecast::kernels
