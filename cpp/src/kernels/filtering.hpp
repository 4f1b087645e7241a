// The two loops of a Kalman filter, on rows that are padded so that no pack falls short.
#pragma once

#include "kernels/kernels.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): see kernel_set.hpp.
namespace spherecast::kernels {

template <class Pack>
class Filtering {
 public:
  static void add_mixtures(Panel weights, Panel rows, double* out, Size stride) {
    for (; weights.rows >= 4; weights.rows -= 4) {
      mix<4, 3>(weights, rows, out, stride);
      weights.data += 4 * weights.stride;
      out += 4 * stride;
    }
    for (; weights.rows > 0; --weights.rows, weights.data += weights.stride, out += stride) {
      mix<1, 8>(weights, rows, out, stride);
    }
  }

  template <int Packs = 8>
  static void subtract_outer(const double* left, const double* right, double* out, Size rows,
                             Size columns, Size stride) {
    for (; columns > (Packs - 1) * kLanes; columns -= Packs * kLanes) {
      Pack negated[Packs];
#pragma GCC unroll 8
      for (int c = 0; c < Packs; ++c) negated[c] = Pack() - Pack::load(right + c * kLanes);
      for (Size i = 0; i < rows; ++i) {
        const Pack factor = Pack::all(left[i]);
#pragma GCC unroll 8
        for (int c = 0; c < Packs; ++c) {
          double* const at = out + i * stride + c * kLanes;
          multiply_add(factor, negated[c], Pack::load(at)).store(at);
        }
      }
      right += Packs * kLanes;
      out += Packs * kLanes;
    }
    if constexpr (Packs > 1) {
      if (columns > 0) subtract_outer<Packs - 1>(left, right, out, rows, columns, stride);
    }
  }

 private:
  static constexpr Size kLanes = Pack::kLanes;

  // `Count` mixtures, in bands of `Packs` and then one narrower band.
  template <int Count, int Packs>
  static void mix(const Panel& weights, Panel rows, double* out, Size stride) {
    for (; rows.columns > (Packs - 1) * kLanes; rows.columns -= Packs * kLanes) {
      Pack sums[Count * Packs];
      const auto place = [&](int k) { return out + k / Packs * stride + k % Packs * kLanes; };
#pragma GCC unroll 12
      for (int k = 0; k < Count * Packs; ++k) sums[k] = Pack::load(place(k));
      for (Size j = 0; j < rows.rows; ++j) {
#pragma GCC unroll 12
        for (int k = 0; k < Count * Packs; ++k) {
          sums[k] =
              multiply_add(Pack::all(weights.data[k / Packs * weights.stride + j]),
                           Pack::load(rows.data + j * rows.stride + k % Packs * kLanes), sums[k]);
        }
      }
#pragma GCC unroll 12
      for (int k = 0; k < Count * Packs; ++k) sums[k].store(place(k));
      rows.data += Packs * kLanes;
      out += Packs * kLanes;
    }
    if constexpr (Packs > 1) {
      if (rows.columns > 0) mix<Count, Packs - 1>(weights, rows, out, stride);
    }
  }
};

}  // namespace spherecast::kernels
// NOLINTEND(modernize-avoid-c-arrays)
