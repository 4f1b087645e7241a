// Gradients of the Fréchet function. Each value that is loaded serves a whole batch of sums, and
// a tile of points is still in the cache when its cosines have given its factors.
#pragma once

#include "kernels/functions.hpp"
#include "kernels/kernels.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): see kernel_set.hpp.
namespace spherecast::kernels {

template <class Pack, int Count = kBatch>
class Gradients {
 public:
  static void add(Strips points, const Sum* sums, Size count) {
    if (count == Count) {
      Gradients(sums, points.dimension).add_tiles(points);
    } else if constexpr (Count > 1) {
      Gradients<Pack, Count - 1>::add(points, sums, count);
    }
  }

 private:
  static constexpr Size kLanes = Pack::kLanes;

  Gradients(const Sum* sums, Size dimension) : dimension_(dimension) {
    for (int i = 0; i < Count; ++i) sums_[i] = sums[i];
  }

  void add_tiles(Strips points) {
    const Size end = points.count * kStrip;
    Size first = 0;
    for (; first + 4 * kLanes <= end; first += 4 * kLanes) add_tile<4>(points, first);
    if constexpr (4 * kLanes > kStrip) {
      if (first < end) add_tile<2>(points, first);
    }
    report_spreads();
  }

  // A tile is a few packs of points. It has a factor for each of them in each sum.
  template <int Packs>
  void add_tile(Strips points, Size first) {
    const double* const tile = points.data + offset_of(first);
    Pack factors[Count * Packs];
    arc_factors<Packs>(tile, first, factors);
#pragma GCC unroll 12
    for (int k = 0; k < Count * Packs; ++k) {
      factors[k] = factors[k] * weights(k / Packs, first + k % Packs * kLanes);
    }
    accumulate<Packs>(tile, factors);
  }

  [[nodiscard]] Size offset_of(Size point) const {
    return (point - point % kStrip) * dimension_ + point % kStrip;
  }

  [[nodiscard]] Pack weights(int sum, Size first) const {
    return Pack::load(sums_[sum].weights + first);
  }

  // From zeros to theta / sin(theta), by way of cosines and versines.
  template <int Packs>
  void arc_factors(const double* tile, Size first, Pack (&values)[Count * Packs]) {
#pragma GCC unroll 2
    for (Size j = 0; j < dimension_; ++j) {
      Pack centres[Count];
#pragma GCC unroll 4
      for (int i = 0; i < Count; ++i) centres[i] = Pack::all(sums_[i].centre[j]);
#pragma GCC unroll 4
      for (int c = 0; c < Packs; ++c) {
        const Pack coordinates = Pack::load(tile + j * kStrip + offset_of(c * kLanes));
#pragma GCC unroll 4
        for (int i = 0; i < Count; ++i) {
          Pack& cosines = values[i * Packs + c];
          cosines = multiply_add(centres[i], coordinates, cosines);
        }
      }
    }
    Pack bound;
#pragma GCC unroll 4
    for (int i = 0; i < Count; ++i) {
      Pack farthest;
#pragma GCC unroll 4
      for (int k = i * Packs; k < (i + 1) * Packs; ++k) {
        // A point without weight, such as padding, must not count as far away.
        const Pack weight = magnitude(weights(i, first + k % Packs * kLanes));
        values[k] = if_positive(weight, Pack::all(1) - values[k], Pack());
        farthest = larger(farthest, values[k]);
        weighted_[i] = multiply_add(weight, values[k], weighted_[i]);
      }
      farthest_[i] = larger(farthest_[i], farthest);
      bound = larger(bound, farthest);
    }
    Functions<Pack>::arc_over_sine(values, bound.max());
  }

  template <int Packs>
  void accumulate(const double* tile, const Pack (&factors)[Count * Packs]) const {
#pragma GCC unroll 2
    for (Size j = 0; j < dimension_; ++j) {
      Pack partials[Count];
#pragma GCC unroll 4
      for (int i = 0; i < Count; ++i) partials[i] = Pack::load(sums_[i].partials + j * kLanes);
#pragma GCC unroll 4
      for (int c = 0; c < Packs; ++c) {
        const Pack coordinates = Pack::load(tile + j * kStrip + offset_of(c * kLanes));
#pragma GCC unroll 4
        for (int i = 0; i < Count; ++i) {
          partials[i] = multiply_add(factors[i * Packs + c], coordinates, partials[i]);
        }
      }
#pragma GCC unroll 4
      for (int i = 0; i < Count; ++i) partials[i].store(sums_[i].partials + j * kLanes);
    }
  }

  void report_spreads() const {
    for (int i = 0; i < Count; ++i) {
      Spread& spread = *sums_[i].spread;
      spread.weighted += weighted_[i].sum();
      spread.largest = larger(farthest_[i], Pack::all(spread.largest)).max();
    }
  }

  Sum sums_[Count];
  Size dimension_;
  Pack weighted_[Count];
  Pack farthest_[Count];
};

}  // namespace spherecast::kernels
// NOLINTEND(modernize-avoid-c-arrays)
