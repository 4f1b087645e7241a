// The kernels on eight lanes with fused multiply-adds.
#ifdef SPHERECAST_X86

// GCC 12 warns of the values that its own intrinsics leave undefined on purpose.
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>

#include "kernels/kernel_set.hpp"

namespace spherecast::kernels {
namespace {

__mmask8 first(Size count) {
  return static_cast<__mmask8>((1U << static_cast<unsigned>(count)) - 1);
}

struct Pack {
  static constexpr Size kLanes = 8;
  static constexpr int kTileWidth = 8;

  __m512d lanes = _mm512_setzero_pd();

  static Pack all(double value) { return {_mm512_set1_pd(value)}; }

  // The empty statement keeps GCC from loading the value again for each multiply-add.
  static Pack load(const double* from) {
    __m512d values = _mm512_loadu_pd(from);  // NOLINT(misc-const-correctness)
    asm("" : "+v"(values));
    return {values};
  }

  void store(double* to) const { _mm512_storeu_pd(to, lanes); }

  static Pack load(const double* from, Size count) {
    return {_mm512_maskz_loadu_pd(first(count), from)};
  }
  void store(double* to, Size count) const { _mm512_mask_storeu_pd(to, first(count), lanes); }

  [[nodiscard]] double sum() const {
    return ((lanes[0] + lanes[1]) + (lanes[2] + lanes[3])) +
           ((lanes[4] + lanes[5]) + (lanes[6] + lanes[7]));
  }

  /// The `sum` of each of eight packs.
  static Pack sums_of(const Pack* packs) {
    const auto pairs = [](__m512d a, __m512d b) {
      return _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), b) +
             _mm512_permutex2var_pd(a, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), b);
    };
    const auto fours = [&](const Pack* at) {
      return pairs(pairs(at[0].lanes, at[1].lanes), pairs(at[2].lanes, at[3].lanes));
    };
    return {pairs(fours(packs), fours(packs + 4))};
  }

  [[nodiscard]] double max() const { return _mm512_reduce_max_pd(lanes); }
};

Pack operator+(Pack a, Pack b) { return {a.lanes + b.lanes}; }
Pack operator-(Pack a, Pack b) { return {a.lanes - b.lanes}; }
Pack operator*(Pack a, Pack b) { return {a.lanes * b.lanes}; }
Pack operator/(Pack a, Pack b) { return {a.lanes / b.lanes}; }
Pack multiply_add(Pack a, Pack b, Pack c) { return {_mm512_fmadd_pd(a.lanes, b.lanes, c.lanes)}; }
Pack larger(Pack a, Pack b) { return {_mm512_max_pd(a.lanes, b.lanes)}; }
Pack magnitude(Pack a) { return {_mm512_abs_pd(a.lanes)}; }
Pack root(Pack a) { return {_mm512_sqrt_pd(a.lanes)}; }

Pack if_positive(Pack test, Pack value, Pack otherwise) {
  const __mmask8 positive = _mm512_cmp_pd_mask(test.lanes, _mm512_setzero_pd(), _CMP_GT_OQ);
  return {_mm512_mask_blend_pd(positive, otherwise.lanes, value.lanes)};
}

Pack two_to_low_bits(Pack a) {
  return {_mm512_castsi512_pd((_mm512_castpd_si512(a.lanes) + 1023) << 52)};
}

}  // namespace

const KernelSet& avx512() {
  // A bank fills only four lanes.
  static const KernelSet kKernels = kernel_set_of<Pack>("avx512", avx2().banks);
  return kKernels;
}

}  // namespace spherecast::kernels

#endif
