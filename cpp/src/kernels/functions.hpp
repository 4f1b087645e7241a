// Two elementary functions as polynomials, on enough packs at once to hide a multiply-add's
// latency.
#pragma once

#include "kernels/kernels.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): see kernel_set.hpp.
namespace spherecast::kernels {

template <class Pack>
class Functions {
 public:
  /// Versines in, theta / sin(theta) out, to a rounding error. `largest` bounds them.
  template <int Count>
  static void arc_over_sine(Pack (&values)[Count], double largest) {
    if (largest <= kReach) {
      evaluate(kArcOverSine, values);
      return;
    }
    // Halving the angle twice brings any versine within reach: f(t) = f(t / 2) / cos(t / 2). The
    // floor keeps the antipode finite; callers see it in the spread.
    const Pack half = Pack::all(0.5);
    const Pack one = Pack::all(1);
    Pack divisors[Count];
    for (int c = 0; c < Count; ++c) {
      const Pack excess = values[c] - Pack::all(kReach);
      const Pack cos_half = root(larger(one - half * values[c], Pack::all(1e-30)));
      const Pack cos_quarter = root(multiply_add(half, cos_half, half));
      values[c] = if_positive(excess, one - cos_quarter, values[c]);
      divisors[c] = if_positive(excess, cos_half * cos_quarter, one);
    }
    evaluate(kArcOverSine, values);
    for (int c = 0; c < Count; ++c) values[c] = values[c] / divisors[c];
  }

  static void exponentiate(double* values, Size count) {
    for (; count >= kRun; count -= kRun, values += kRun) exponentiate_run(values);
    if (count == 0) return;
    double padded[kRun] = {};
    for (Size k = 0; k < count; ++k) padded[k] = values[k];
    exponentiate_run(padded);
    for (Size k = 0; k < count; ++k) values[k] = padded[k];
  }

 private:
  static constexpr int kChains = 8;
  static constexpr Size kRun = kChains * Pack::kLanes;

  // The largest versine for the polynomial; that of a quarter of pi is 0.293.
  static constexpr double kReach = 0.3;

  static constexpr int kTerms = 12;
  static constexpr int kTaylorTerms = 24;

  struct Polynomial {
    double terms[kTaylorTerms];
  };

  // Chebyshev's economisation on [low, high]: each term past kTerms is traded for the lower ones of
  // the monic polynomial of its degree that stays nearest to 0.
  static constexpr Polynomial economised(Polynomial series, double low, double high) {
    const double middle = (low + high) / 2;
    const double shrink = (high - low) * (high - low) / 16;
    Polynomial monic[kTaylorTerms] = {{{1}}, {{-middle, 1}}};
    for (int n = 2; n < kTaylorTerms; ++n) {
      for (int k = 0; k <= n; ++k) {
        monic[n].terms[k] = (k > 0 ? monic[n - 1].terms[k - 1] : 0) -
                            middle * monic[n - 1].terms[k] -
                            (n == 2 ? 2 : 1) * shrink * monic[n - 2].terms[k];
      }
    }
    for (int n = kTaylorTerms - 1; n >= kTerms; --n) {
      for (int k = 0; k < n; ++k) series.terms[k] -= series.terms[n] * monic[n].terms[k];
    }
    return series;
  }

  // In the versine u; Taylor's term k is about (u / 2)^k.
  static constexpr Polynomial kArcOverSine = [] {
    Polynomial series{{1}};
    for (int k = 1; k < kTaylorTerms; ++k) series.terms[k] = series.terms[k - 1] * k / (2 * k + 1);
    return economised(series, 0, kReach);
  }();

  // Within half of ln 2 from 0.
  static constexpr Polynomial kExponential = [] {
    Polynomial series{{1}};
    for (int k = 1; k < kTaylorTerms; ++k) series.terms[k] = series.terms[k - 1] / k;
    return economised(series, -0.35, 0.35);
  }();

  template <int Count>
  static void evaluate(const Polynomial& polynomial, Pack (&values)[Count]) {
    Pack sums[Count];
#pragma GCC unroll 12
    for (Pack& sum : sums) sum = Pack::all(polynomial.terms[kTerms - 1]);
#pragma GCC unroll 1
    for (int k = kTerms - 2; k >= 0; --k) {
      const Pack term = Pack::all(polynomial.terms[k]);
#pragma GCC unroll 12
      for (int c = 0; c < Count; ++c) sums[c] = multiply_add(sums[c], values[c], term);
    }
#pragma GCC unroll 12
    for (int c = 0; c < Count; ++c) values[c] = sums[c];
  }

  // exp(x) = 2^n exp(x - n ln 2), with ln 2 in two parts so that the reduction is exact.
  static void exponentiate_run(double* values) {
    const Pack rounder = Pack::all(0x1.8p52);
    Pack reduced[kChains];
#pragma GCC unroll 8
    for (int c = 0; c < kChains; ++c) {
      double* const at = values + c * Pack::kLanes;
      const Pack x = larger(Pack::load(at), Pack::all(-700));
      const Pack shifted = multiply_add(x, Pack::all(0x1.71547652b82fep0), rounder);
      const Pack n = shifted - rounder;
      reduced[c] = multiply_add(n, Pack::all(-0x1.a39ef35793c76p-33),
                                multiply_add(n, Pack::all(-0x1.62e42feep-1), x));
      two_to_low_bits(shifted).store(at);
    }
    evaluate(kExponential, reduced);
#pragma GCC unroll 8
    for (int c = 0; c < kChains; ++c) {
      double* const at = values + c * Pack::kLanes;
      (reduced[c] * Pack::load(at)).store(at);
    }
  }
};

}  // namespace spherecast::kernels
// NOLINTEND(modernize-avoid-c-arrays)
