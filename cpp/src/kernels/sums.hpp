// Weighted sums of points. Each value that is loaded serves a whole batch of sums, so the
// multiply-adds set the pace and the cache does not.
#pragma once

#include "kernels/functions.hpp"
#include "kernels/kernels.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): see table.hpp.
namespace spherecast::kernels {

template <class Pack>
class Sums {
 public:
  template <bool Pulls, int Count = kBatch>
  static void add(Strips points, const Sum* sums, Size count) {
    if (count == Count) {
      Batch<Count>(sums, points.dimension).template add<Pulls>(points);
    } else if constexpr (Count > 1) {
      add<Pulls, Count - 1>(points, sums, count);
    }
  }

  static void collect(double* partials, Size dimension, double* out) {
    const auto take = [partials](Size j) {
      const Pack pack = Pack::load(partials + j * kPartials);
      Pack().store(partials + j * kPartials);
      return pack;
    };
    Size j = 0;
    for (; j + kLanes <= dimension; j += kLanes) {
      Pack packs[kLanes];
      for (Size k = 0; k < kLanes; ++k) packs[k] = take(j + k);
      Pack::sums_of(packs).store(out + j);
    }
    for (; j < dimension; ++j) out[j] = take(j).sum();
  }

 private:
  static constexpr Size kLanes = Pack::kLanes;

  // A tile is four packs of a strip's points. It has a factor for each of them in each sum.
  static constexpr int kPacks = 4;
  static constexpr Size kTile = kPacks * kLanes;

  template <int Count>
  class Batch {
   public:
    Batch(const Sum* sums, Size dimension) : dimension_(dimension) {
      for (int i = 0; i < Count; ++i) sums_[i] = sums[i];
    }

    template <bool Pulls>
    void add(Strips points) {
      for (Size first = 0; first < points.count * kStrip; first += kTile) {
        const double* const tile =
            points.data + (first - first % kStrip) * dimension_ + first % kStrip;
        Factors factors;
        if constexpr (Pulls) stretch(tile, first, factors);
#pragma GCC unroll 12
        for (int k = 0; k < kFactors; ++k) {
          factors[k] = Pulls ? factors[k] * weights(first, k) : weights(first, k);
        }
        accumulate(tile, factors);
      }
      if constexpr (Pulls) report_spreads();
    }

   private:
    static constexpr int kFactors = Count * kPacks;
    using Factors = Pack[kFactors];

    [[nodiscard]] Pack weights(Size first, int k) const {
      return Pack::load(sums_[k / kPacks].weights + first + k % kPacks * kLanes);
    }

    // From zeros to theta / sin(theta), by way of cosines and versines.
    void stretch(const double* tile, Size first, Factors& values) {
#pragma GCC unroll 2
      for (Size j = 0; j < dimension_; ++j) {
        Pack centres[Count];
#pragma GCC unroll 4
        for (int i = 0; i < Count; ++i) centres[i] = Pack::all(sums_[i].centre[j]);
#pragma GCC unroll 4
        for (int c = 0; c < kPacks; ++c) {
          const Pack coordinates = Pack::load(tile + j * kStrip + c * kLanes);
#pragma GCC unroll 4
          for (int i = 0; i < Count; ++i) {
            Pack& cosines = values[i * kPacks + c];
            cosines = multiply_add(centres[i], coordinates, cosines);
          }
        }
      }
      Pack bound;
#pragma GCC unroll 4
      for (int i = 0; i < Count; ++i) {
        Pack farthest;
#pragma GCC unroll 4
        for (int k = i * kPacks; k < (i + 1) * kPacks; ++k) {
          // A point without weight, such as padding, must not count as far away.
          const Pack weight = magnitude(weights(first, k));
          values[k] = where_positive(weight, Pack::all(1) - values[k]);
          farthest = larger(farthest, values[k]);
          weighted_[i] = multiply_add(weight, values[k], weighted_[i]);
        }
        farthest_[i] = larger(farthest_[i], farthest);
        bound = larger(bound, farthest);
      }
      Functions<Pack>::arc_over_sine(values, bound.max());
    }

    void accumulate(const double* tile, const Factors& factors) const {
#pragma GCC unroll 2
      for (Size j = 0; j < dimension_; ++j) {
        Pack partials[Count];
#pragma GCC unroll 4
        for (int i = 0; i < Count; ++i) partials[i] = Pack::load(sums_[i].partials + j * kPartials);
#pragma GCC unroll 4
        for (int c = 0; c < kPacks; ++c) {
          const Pack coordinates = Pack::load(tile + j * kStrip + c * kLanes);
#pragma GCC unroll 4
          for (int i = 0; i < Count; ++i) {
            partials[i] = multiply_add(factors[i * kPacks + c], coordinates, partials[i]);
          }
        }
#pragma GCC unroll 4
        for (int i = 0; i < Count; ++i) partials[i].store(sums_[i].partials + j * kPartials);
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
};

}  // namespace spherecast::kernels
// NOLINTEND(modernize-avoid-c-arrays)
