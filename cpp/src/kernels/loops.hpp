// The kernels, written once over a `Pack` of lanes. Each instruction set instantiates them with a
// Pack of internal linkage, and they call no shared inline function, so the linker can never swap
// in an AVX2 copy of something that the portable path needs.
#pragma once

#include "kernels/kernels.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): std::array's members would be shared inline functions.
namespace spherecast::kernels {

template <class Pack>
class Loops {
 public:
  static constexpr Table table(const char* name) {
    return {name, add_products, add_pull, exponentiate};
  }

 private:
  static constexpr Size kLanes = Pack::kLanes;

  // Independent chains in flight: enough to hide the latency of a multiply-add.
  static constexpr int kChains = 8;
  static constexpr Size kStrip = kChains * kLanes;

  static Size smaller(Size a, Size b) { return a < b ? a : b; }

  template <int Rows, int Columns>
  static void add_tile(const double* a, Size a_stride, const double* b, Size b_stride, Size length,
                       double* out, Size out_stride) {
    Pack sums[Rows][Columns];
    const auto step = [&](Size k, auto load) {
      Pack left[Rows];
#pragma GCC unroll 8
      for (int i = 0; i < Rows; ++i) left[i] = load(a + i * a_stride + k);
#pragma GCC unroll 8
      for (int j = 0; j < Columns; ++j) {
        const Pack right = load(b + j * b_stride + k);
#pragma GCC unroll 8
        for (int i = 0; i < Rows; ++i) sums[i][j] = multiply_add(left[i], right, sums[i][j]);
      }
    };
    const Size rest = length % kLanes;
    for (Size k = 0; k < length - rest; k += kLanes) {
      step(k, [](const double* from) { return Pack::load(from); });
    }
    if (rest > 0)
      step(length - rest, [rest](const double* from) { return Pack::load(from, rest); });
#pragma GCC unroll 8
    for (int i = 0; i < Rows; ++i) {
#pragma GCC unroll 8
      for (int j = 0; j < Columns; ++j) out[i * out_stride + j] += sums[i][j].sum();
    }
  }

  // `Rows` rows of a against every row of b: in tiles `Columns` wide, then one narrower tile.
  template <int Rows, int Columns>
  static void add_band(const double* a, Size a_stride, Panel b, double* out, Size out_stride) {
    for (; b.rows >= Columns; b.rows -= Columns, b.data += Columns * b.stride, out += Columns) {
      add_tile<Rows, Columns>(a, a_stride, b.data, b.stride, b.columns, out, out_stride);
    }
    if constexpr (Columns > 1) {
      if (b.rows > 0) add_band<Rows, Columns - 1>(a, a_stride, b, out, out_stride);
    }
  }

  static void add_products(Panel a, Panel b, double* out, Size stride) {
    Size i = 0;
    // Twelve sums and four operands fill the sixteen registers.
    for (; i + 3 <= a.rows; i += 3) {
      add_band<3, 4>(a.data + i * a.stride, a.stride, b, out + i * stride, stride);
    }
    for (; i < a.rows; ++i) {
      add_band<1, kChains>(a.data + i * a.stride, a.stride, b, out + i * stride, stride);
    }
  }

  struct Series {
    double terms[20];
  };

  // Taylor coefficients of theta / sin(theta) in the versine u; term k is about (u / 2)^k.
  static constexpr Series kArcOverSine = [] {
    Series series{{1}};
    for (int k = 1; k < 20; ++k) series.terms[k] = series.terms[k - 1] * k / (2 * k + 1);
    return series;
  }();

  static constexpr Series kExponential = [] {
    Series series{{1}};
    for (int k = 1; k < 20; ++k) series.terms[k] = series.terms[k - 1] / k;
    return series;
  }();

  // Replaces each value by the first `count` terms of `series` at it.
  static void evaluate(const Series& series, int count, Pack (&values)[kChains]) {
    Pack sums[kChains];
#pragma GCC unroll 8
    for (Pack& sum : sums) sum = Pack::all(series.terms[count - 1]);
    for (int k = count - 2; k >= 0; --k) {
      const Pack term = Pack::all(series.terms[k]);
#pragma GCC unroll 8
      for (int c = 0; c < kChains; ++c) sums[c] = multiply_add(sums[c], values[c], term);
    }
#pragma GCC unroll 8
    for (int c = 0; c < kChains; ++c) values[c] = sums[c];
  }

  // Versines in, theta / sin(theta) out, to a rounding error.
  static void arc_over_sine(Pack (&values)[kChains], double largest) {
    if (largest < 0.29) {
      int terms = 19;
      if (largest < 0.11) terms = 13;
      if (largest < 0.03) terms = 9;
      evaluate(kArcOverSine, terms, values);
      return;
    }
    // Halving the angle twice brings any versine within reach: f(theta) = f(theta / 2) / cos(theta
    // / 2). The floor keeps the antipode finite; callers see it in the spread.
    const Pack half = Pack::all(0.5);
    const Pack one = Pack::all(1);
    Pack divisors[kChains];
    for (int c = 0; c < kChains; ++c) {
      const Pack cos_half = root(larger(one - half * values[c], Pack::all(1e-30)));
      const Pack cos_quarter = root(multiply_add(half, cos_half, half));
      values[c] = one - cos_quarter;
      divisors[c] = cos_half * cos_quarter;
    }
    evaluate(kArcOverSine, 19, values);
    for (int c = 0; c < kChains; ++c) values[c] = values[c] / divisors[c];
  }

  // Writes weight * theta / sin(theta) for one strip of points, whose packs `load` reads.
  template <class Load>
  static void weigh_strip(Panel points, const double* weights, const double* centre, Load load,
                          double* out, Pack& weighted, double& largest) {
    Pack values[kChains];
    for (Size j = 0; j < points.rows; ++j) {
      const Pack coordinate = Pack::all(centre[j]);
#pragma GCC unroll 8
      for (int c = 0; c < kChains; ++c) {
        values[c] = multiply_add(coordinate, load(points.data + j * points.stride, c), values[c]);
      }
    }
    Pack farthest;
#pragma GCC unroll 8
    for (int c = 0; c < kChains; ++c) {
      // A point without weight, such as a lane past the end, must not count as far away.
      const Pack weight = magnitude(load(weights, c));
      values[c] = where_positive(weight, Pack::all(1) - values[c]);
      farthest = larger(farthest, values[c]);
      weighted = multiply_add(weight, values[c], weighted);
    }
    const double strip_largest = farthest.max();
    largest = strip_largest > largest ? strip_largest : largest;
    arc_over_sine(values, strip_largest);
#pragma GCC unroll 8
    for (int c = 0; c < kChains; ++c) (values[c] * load(weights, c)).store(out + c * kLanes);
  }

  // Calls visit(offset, load) for each strip of `count` values; load(base, c) reads its pack c.
  template <class Visit>
  static void for_each_strip(Size count, Visit visit) {
    Size first = 0;
    for (; first + kStrip <= count; first += kStrip) {
      visit(first, [](const double* from, int c) { return Pack::load(from + c * kLanes); });
    }
    if (first == count) return;
    visit(first, [rest = count - first](const double* from, int c) {
      const Size left = rest - c * kLanes;
      return left > 0 ? Pack::load(from + c * kLanes, smaller(left, kLanes)) : Pack();
    });
  }

  static Spread add_pull(Panel points, const double* weights, const double* centre, double* pull) {
    // A block is read twice, so it is sized to stay in the cache.
    constexpr Size kLongestBlock = 320;
    const Size block = points.rows <= 64 ? kLongestBlock : 2 * kStrip;
    alignas(32) double scaled[kLongestBlock];
    Pack weighted;
    double largest = 0;
    for (Size first = 0; first < points.columns; first += block) {
      const Panel part{points.data + first, points.rows, smaller(block, points.columns - first),
                       points.stride};
      for_each_strip(part.columns, [&](Size offset, auto load) {
        weigh_strip({part.data + offset, part.rows, kStrip, part.stride}, weights + first + offset,
                    centre, load, scaled + offset, weighted, largest);
      });
      add_band<1, kChains>(scaled, 0, part, pull, 0);
    }
    return {weighted.sum(), largest};
  }

  // exp(x) = 2^n exp(x - n ln 2), with ln 2 in two parts so that the reduction is exact.
  static void exponentiate(double* values, Size count) {
    const Pack rounder = Pack::all(0x1.8p52);
    for_each_strip(count, [&](Size offset, auto load) {
      Pack reduced[kChains];
      double results[kStrip];
#pragma GCC unroll 8
      for (int c = 0; c < kChains; ++c) {
        const Pack x = larger(load(values + offset, c), Pack::all(-700));
        const Pack shifted = multiply_add(x, Pack::all(0x1.71547652b82fep0), rounder);
        const Pack n = shifted - rounder;
        reduced[c] = multiply_add(n, Pack::all(-0x1.a39ef35793c76p-33),
                                  multiply_add(n, Pack::all(-0x1.62e42feep-1), x));
        two_to_low_bits(shifted).store(results + c * kLanes);
      }
      evaluate(kExponential, 14, reduced);
      double* const out = count - offset >= kStrip ? values + offset : results;
#pragma GCC unroll 8
      for (int c = 0; c < kChains; ++c) {
        (reduced[c] * Pack::load(results + c * kLanes)).store(out + c * kLanes);
      }
      if (out != results) return;
      for (Size k = offset; k < count; ++k) values[k] = results[k - offset];
    });
  }
};

}  // namespace spherecast::kernels
// NOLINTEND(modernize-avoid-c-arrays)
