// Prints the seconds for one multiply-add: at this core's AVX2 peak, then in the weighted-sum
// kernel as the trend of a 276 x 7 and of a 214 x 48 series calls it.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <vector>

#include "kernels/kernels.hpp"

namespace {

using spherecast::kernels::Size;

template <class Work>
double median_seconds(const Work& work) {
  constexpr int kCalls = 2000;
  std::vector<double> seconds;
  for (int repeat = 0; repeat < 101; ++repeat) {
    const auto start = std::chrono::steady_clock::now();
    for (int call = 0; call < kCalls; ++call) work();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    seconds.push_back(taken.count() / kCalls);
  }
  std::nth_element(seconds.begin(), seconds.begin() + 50, seconds.end());
  return seconds[50];
}

// Twelve independent chains in registers, which nothing but the multiply-add units can limit.
double peak() {
  constexpr int kRounds = 200;
  const auto chains = [] {
    asm volatile("vzeroall" ::
                     : "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8",
                       "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15");
    for (int round = 0; round < kRounds; ++round) {
      asm volatile(
          ".irp r,0,1,2,3,4,5,6,7,8,9,10,11\n"
          "vfmadd231pd %ymm14, %ymm15, %ymm\\r\n"
          ".endr");
    }
  };
  return median_seconds(chains) / (kRounds * 12 * 4);
}

// The coordinates' rows start on cache lines, as the library's do.
double weighted_sum(Size points, Size dimension) {
  constexpr Size kMostValues = 16'384;
  alignas(64) static std::array<double, kMostValues> coordinates;
  coordinates.fill(0.1);
  const Size stride = (points + 7) / 8 * 8 + 8;
  const std::vector<double> weights(points, 0.01);
  std::vector<double> sum(dimension);
  const auto call = [&] {
    spherecast::kernels::avx2().add_products({weights.data(), 1, points, 0},
                                             {coordinates.data(), dimension, points, stride},
                                             sum.data(), 0);
  };
  return median_seconds(call) / static_cast<double>(points * dimension);
}

}  // namespace

int main() { std::printf("%g %g %g\n", peak(), weighted_sum(276, 7), weighted_sum(214, 48)); }
