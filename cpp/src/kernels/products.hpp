// The product of two matrices, as the dot products of their rows.
#pragma once

#include "kernels/kernels.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): see kernel_set.hpp.
namespace spherecast::kernels {

template <class Pack>
class Products {
 public:
  static void add(Panel a, Panel b, double* out, Size stride) {
    Size i = 0;
    for (; i + 3 <= a.rows; i += 3) {
      add_band<3, Pack::kTileWidth>(a.data + i * a.stride, a.stride, b, out + i * stride, stride);
    }
    for (; i < a.rows; ++i) {
      add_band<1, 8>(a.data + i * a.stride, a.stride, b, out + i * stride, stride);
    }
  }

 private:
  static constexpr Size kLanes = Pack::kLanes;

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
    if (rest > 0) {
      step(length - rest, [rest](const double* from) { return Pack::load(from, rest); });
    }
#pragma GCC unroll 8
    for (int i = 0; i < Rows; ++i, out += out_stride) {
      constexpr int kPacked = Columns / kLanes * kLanes;
#pragma GCC unroll 8
      for (int j = 0; j < kPacked; j += kLanes) {
        (Pack::load(out + j) + Pack::sums_of(sums[i] + j)).store(out + j);
      }
#pragma GCC unroll 8
      for (int j = kPacked; j < Columns; ++j) out[j] += sums[i][j].sum();
    }
  }
};

}  // namespace spherecast::kernels
// NOLINTEND(modernize-avoid-c-arrays)
