// The kernels on four lanes with fused multiply-adds.
#ifdef SPHERECAST_X86

#include <immintrin.h>

#include "kernels/kernel_set.hpp"

namespace spherecast::kernels {
namespace {

__m256i first(Size count) {
  return _mm256_cmpgt_epi64(_mm256_set1_epi64x(count), _mm256_setr_epi64x(0, 1, 2, 3));
}

struct Pack {
  static constexpr Size kLanes = 4;

  /// Three rows of this many sums, and four operands, fit the registers.
  static constexpr int kTileWidth = 4;

  __m256d lanes = _mm256_setzero_pd();

  static Pack all(double value) { return {_mm256_set1_pd(value)}; }
  static Pack load(const double* from) { return {_mm256_loadu_pd(from)}; }
  void store(double* to) const { _mm256_storeu_pd(to, lanes); }

  /// These touch the memory of the first `count` lanes alone. The others load as 0.
  static Pack load(const double* from, Size count) {
    return {_mm256_maskload_pd(from, first(count))};
  }
  void store(double* to, Size count) const { _mm256_maskstore_pd(to, first(count), lanes); }

  [[nodiscard]] double sum() const { return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]); }

  /// The `sum` of each of four packs.
  static Pack sums_of(const Pack* packs) {
    const __m256d left = _mm256_hadd_pd(packs[0].lanes, packs[1].lanes);
    const __m256d right = _mm256_hadd_pd(packs[2].lanes, packs[3].lanes);
    return {_mm256_blend_pd(left, right, 0b1100) + _mm256_permute2f128_pd(left, right, 0x21)};
  }

  [[nodiscard]] double max() const {
    const __m128d pair = _mm_max_pd(_mm256_castpd256_pd128(lanes), _mm256_extractf128_pd(lanes, 1));
    return pair[0] > pair[1] ? pair[0] : pair[1];
  }
};

Pack operator+(Pack a, Pack b) { return {a.lanes + b.lanes}; }
Pack operator-(Pack a, Pack b) { return {a.lanes - b.lanes}; }
Pack operator*(Pack a, Pack b) { return {a.lanes * b.lanes}; }
Pack operator/(Pack a, Pack b) { return {a.lanes / b.lanes}; }
Pack multiply_add(Pack a, Pack b, Pack c) { return {_mm256_fmadd_pd(a.lanes, b.lanes, c.lanes)}; }
Pack subtract_product(Pack c, Pack a, Pack b) {
  return {_mm256_fnmadd_pd(a.lanes, b.lanes, c.lanes)};
}
Pack larger(Pack a, Pack b) { return {_mm256_max_pd(a.lanes, b.lanes)}; }
Pack magnitude(Pack a) { return {_mm256_andnot_pd(_mm256_set1_pd(-0.0), a.lanes)}; }
Pack root(Pack a) { return {_mm256_sqrt_pd(a.lanes)}; }

Pack if_positive(Pack test, Pack value, Pack otherwise) {
  const __m256d positive = _mm256_cmp_pd(test.lanes, _mm256_setzero_pd(), _CMP_GT_OQ);
  return {_mm256_blendv_pd(otherwise.lanes, value.lanes, positive)};
}

Pack two_to_low_bits(Pack a) {
  const __m256i biased = _mm256_add_epi64(_mm256_castpd_si256(a.lanes), _mm256_set1_epi64x(1023));
  return {_mm256_castsi256_pd(_mm256_slli_epi64(biased, 52))};
}

}  // namespace

const KernelSet& avx2() {
  static constexpr KernelSet kKernels = kernel_set_of<Pack>("avx2", Banks<Pack>::kernels());
  return kKernels;
}

}  // namespace spherecast::kernels

#endif
