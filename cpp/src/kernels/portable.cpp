// The kernels in plain C++, on two lanes that a compiler can map to SSE2 or NEON.
#include <cmath>
#include <cstdint>
#include <cstring>

#include "kernels/kernel_set.hpp"

namespace spherecast::kernels {
namespace {

struct Pack {
  static constexpr Size kLanes = 2;
  static constexpr int kTileWidth = 4;

  double low = 0;
  double high = 0;

  static Pack all(double value) { return {value, value}; }
  static Pack load(const double* from) { return {from[0], from[1]}; }
  static Pack load(const double* from, Size count) { return {from[0], count > 1 ? from[1] : 0}; }

  void store(double* to) const {
    to[0] = low;
    to[1] = high;
  }

  void store(double* to, Size count) const {
    to[0] = low;
    if (count > 1) to[1] = high;
  }

  [[nodiscard]] double sum() const { return low + high; }
  static Pack sums_of(const Pack* packs) { return {packs[0].sum(), packs[1].sum()}; }
  [[nodiscard]] double max() const { return low > high ? low : high; }
};

Pack operator+(Pack a, Pack b) { return {a.low + b.low, a.high + b.high}; }
Pack operator-(Pack a, Pack b) { return {a.low - b.low, a.high - b.high}; }
Pack operator*(Pack a, Pack b) { return {a.low * b.low, a.high * b.high}; }
Pack operator/(Pack a, Pack b) { return {a.low / b.low, a.high / b.high}; }
Pack larger(Pack a, Pack b) { return {Pack{a.low, b.low}.max(), Pack{a.high, b.high}.max()}; }
Pack magnitude(Pack a) { return {std::abs(a.low), std::abs(a.high)}; }
Pack root(Pack a) { return {std::sqrt(a.low), std::sqrt(a.high)}; }

Pack multiply_add(Pack a, Pack b, Pack c) {
  return {a.low * b.low + c.low, a.high * b.high + c.high};
}

Pack if_positive(Pack test, Pack value, Pack otherwise) {
  return {test.low > 0 ? value.low : otherwise.low, test.high > 0 ? value.high : otherwise.high};
}

double two_to_low_bits(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  bits = (bits + 1023) << 52U;
  std::memcpy(&value, &bits, sizeof bits);
  return value;
}

Pack two_to_low_bits(Pack a) { return {two_to_low_bits(a.low), two_to_low_bits(a.high)}; }

}  // namespace

const KernelSet& portable() {
  static constexpr KernelSet kKernels = kernel_set_of<Pack>("portable");
  return kKernels;
}

}  // namespace spherecast::kernels
