// The kernels on two lanes of the compiler's vector type, which become SSE2 or NEON.
#include <cmath>
#include <cstdint>
#include <cstring>

#include "kernels/kernel_set.hpp"

namespace spherecast::kernels {
namespace {

#ifdef __GNUC__
using Lanes = double __attribute__((vector_size(16)));
#else
struct Lanes {
  double low;
  double high;
  double operator[](int lane) const { return lane == 0 ? low : high; }
};
Lanes operator+(Lanes a, Lanes b) { return {a.low + b.low, a.high + b.high}; }
Lanes operator-(Lanes a, Lanes b) { return {a.low - b.low, a.high - b.high}; }
Lanes operator*(Lanes a, Lanes b) { return {a.low * b.low, a.high * b.high}; }
Lanes operator/(Lanes a, Lanes b) { return {a.low / b.low, a.high / b.high}; }
#endif

struct Pack {
  static constexpr Size kLanes = 2;
  static constexpr int kTileWidth = 4;

  Lanes lanes = {0, 0};

  static Pack of(double low, double high) { return {Lanes{low, high}}; }
  static Pack all(double value) { return of(value, value); }
  static Pack load(const double* from, Size count) { return of(from[0], count > 1 ? from[1] : 0); }

  static Pack load(const double* from) {
    Lanes values;
    std::memcpy(&values, from, sizeof values);
    return {values};
  }

  void store(double* to) const { std::memcpy(to, &lanes, sizeof lanes); }

  void store(double* to, Size count) const {
    to[0] = lanes[0];
    if (count > 1) to[1] = lanes[1];
  }

  [[nodiscard]] double sum() const { return lanes[0] + lanes[1]; }
  static Pack sums_of(const Pack* packs) { return of(packs[0].sum(), packs[1].sum()); }
  [[nodiscard]] double max() const { return lanes[0] > lanes[1] ? lanes[0] : lanes[1]; }
};

Pack operator+(Pack a, Pack b) { return {a.lanes + b.lanes}; }
Pack operator-(Pack a, Pack b) { return {a.lanes - b.lanes}; }
Pack operator*(Pack a, Pack b) { return {a.lanes * b.lanes}; }
Pack operator/(Pack a, Pack b) { return {a.lanes / b.lanes}; }
Pack multiply_add(Pack a, Pack b, Pack c) { return {a.lanes * b.lanes + c.lanes}; }
Pack subtract_product(Pack c, Pack a, Pack b) { return {c.lanes - a.lanes * b.lanes}; }
Pack magnitude(Pack a) { return Pack::of(std::abs(a.lanes[0]), std::abs(a.lanes[1])); }
Pack root(Pack a) { return Pack::of(std::sqrt(a.lanes[0]), std::sqrt(a.lanes[1])); }

// `value` where a > b.
Pack if_greater(Pack a, Pack b, Pack value, Pack otherwise) {
#ifdef __GNUC__
  return {a.lanes > b.lanes ? value.lanes : otherwise.lanes};
#else
  const auto lane = [&](int i) { return (a.lanes[i] > b.lanes[i] ? value : otherwise).lanes[i]; };
  return Pack::of(lane(0), lane(1));
#endif
}

Pack larger(Pack a, Pack b) { return if_greater(a, b, a, b); }

Pack if_positive(Pack test, Pack value, Pack otherwise) {
  return if_greater(test, Pack(), value, otherwise);
}

Pack two_to_low_bits(Pack a) {
  std::uint64_t bits[2];  // NOLINT(modernize-avoid-c-arrays): see kernel_set.hpp.
  std::memcpy(bits, &a.lanes, sizeof bits);
  for (std::uint64_t& lane : bits) lane = (lane + 1023) << 52U;
  std::memcpy(&a.lanes, bits, sizeof bits);
  return a;
}

}  // namespace

const KernelSet& portable() {
  static constexpr KernelSet kKernels = kernel_set_of<Pack>("portable", Banks<Pack>::kernels());
  return kKernels;
}

}  // namespace spherecast::kernels
