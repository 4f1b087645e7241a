// The product of two matrices, as combinations of the rows of one.
#pragma once

#include "kernels/kernels.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): see kernel_set.hpp.
namespace spherecast::kernels {

template <class Pack>
class Combinations {
 public:
  static void set(Panel a, Panel b, double* out, Size stride) {
    Size j = 0;
    for (; j + 3 * kLanes <= b.columns; j += 3 * kLanes) {
      set_band<4, 3>(a, {b.data + j, b.rows, 3 * kLanes, b.stride}, out + j, stride);
    }
    for (; j < b.columns; j += kLanes) {
      const Size width = b.columns - j < kLanes ? b.columns - j : kLanes;
      set_band<8, 1>(a, {b.data + j, b.rows, width, b.stride}, out + j, stride);
    }
  }

 private:
  static constexpr Size kLanes = Pack::kLanes;

  // A band is `Packs` wide, and only a band of one may fall short. Its rows go `Rows` at a time.
  template <int Rows, int Packs>
  static void set_band(Panel a, Panel b, double* out, Size stride) {
    for (; a.columns >= Rows; a.columns -= Rows, a.data += Rows, out += Rows * stride) {
      set_tile<Rows, Packs>(a, b, out, stride);
    }
    if constexpr (Rows > 1) set_band<Rows / 2, Packs>(a, b, out, stride);
  }

  template <int Rows, int Packs>
  static void set_tile(Panel a, Panel b, double* out, Size stride) {
    Pack sums[Rows][Packs];
    for (Size k = 0; k < a.rows; ++k) {
      const double* const row = b.data + k * b.stride;
      Pack values[Packs];
#pragma GCC unroll 4
      for (int c = 0; c < Packs; ++c) {
        values[c] = Packs > 1 ? Pack::load(row + c * kLanes) : Pack::load(row, b.columns);
      }
#pragma GCC unroll 8
      for (int i = 0; i < Rows; ++i) {
        const Pack weight = Pack::all(a.data[k * a.stride + i]);
#pragma GCC unroll 4
        for (int c = 0; c < Packs; ++c) sums[i][c] = multiply_add(weight, values[c], sums[i][c]);
      }
    }
#pragma GCC unroll 8
    for (int i = 0; i < Rows; ++i, out += stride) {
      if constexpr (Packs > 1) {
#pragma GCC unroll 4
        for (int c = 0; c < Packs; ++c) sums[i][c].store(out + c * kLanes);
      } else {
        sums[i][0].store(out, b.columns);
      }
    }
  }
};

}  // namespace spherecast::kernels
// NOLINTEND(modernize-avoid-c-arrays)
