// Weighted sums of points. Each value that is loaded serves a whole batch of sums.
#pragma once

#include "kernels/kernels.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): see kernel_set.hpp.
namespace spherecast::kernels {

template <class Pack>
class Sums {
 public:
  template <int Count = kBatch>
  static void add(Strips points, const Sum* sums, Size count) {
    if (count == Count) {
      add_bands<Count, Pack::kTileWidth>(points, sums, 0);
    } else if constexpr (Count > 1) {
      add<Count - 1>(points, sums, count);
    }
  }

  static void collect(double* partials, Size dimension, double* out) {
    for (; dimension >= kLanes; dimension -= kLanes, partials += kLanes * kLanes, out += kLanes) {
      take(partials, kLanes).store(out);
    }
    if (dimension > 0) take(partials, dimension).store(out, dimension);
  }

 private:
  static constexpr Size kLanes = Pack::kLanes;

  // The totals of `count` coordinates, whose partials are cleared.
  static Pack take(double* partials, Size count) {
    Pack packs[kLanes];
#pragma GCC unroll 8
    for (Size j = 0; j < kLanes; ++j) {
      if (j >= count) continue;
      packs[j] = Pack::load(partials + j * kLanes);
      Pack().store(partials + j * kLanes);
    }
    return Pack::sums_of(packs);
  }

  // The coordinates from `first` on: in bands of `Width`, then one narrower band.
  template <int Count, int Width>
  static void add_bands(Strips points, const Sum* sums, Size first) {
    for (; first + Width <= points.dimension; first += Width) {
      add_band<Count, Width>(points, sums, first);
    }
    if constexpr (Width > 1) {
      if (first < points.dimension) add_bands<Count, Width - 1>(points, sums, first);
    }
  }

  template <int Count, int Width>
  static void add_band(Strips points, const Sum* sums, Size first) {
    const auto partial = [&](int k) {
      return sums[k % Count].partials + (first + k / Count) * kLanes;
    };
    Pack partials[Width * Count];
#pragma GCC unroll 24
    for (int k = 0; k < Width * Count; ++k) partials[k] = Pack::load(partial(k));
    for (Size strip = 0; strip < points.count; ++strip) {
      const double* const band = points.data + (strip * points.dimension + first) * kStrip;
#pragma GCC unroll 4
      for (Size point = 0; point < kStrip; point += kLanes) {
        Pack weights[Count];
#pragma GCC unroll 4
        for (int i = 0; i < Count; ++i) {
          weights[i] = Pack::load(sums[i].weights + strip * kStrip + point);
        }
#pragma GCC unroll 8
        for (int j = 0; j < Width; ++j) {
          const Pack coordinates = Pack::load(band + j * kStrip + point);
#pragma GCC unroll 4
          for (int i = 0; i < Count; ++i) {
            Pack& sum = partials[j * Count + i];
            sum = multiply_add(weights[i], coordinates, sum);
          }
        }
      }
    }
#pragma GCC unroll 24
    for (int k = 0; k < Width * Count; ++k) partials[k].store(partial(k));
  }
};

}  // namespace spherecast::kernels
// NOLINTEND(modernize-avoid-c-arrays)
