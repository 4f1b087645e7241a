// Prints the seconds for one multiply-add: at this core's peak, then in the weighted-sum kernel as
// the trend of a 276 x 7 and of a 214 x 48 series calls it. The flags choose AVX2 or AVX-512.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <vector>

#include "kernels/kernels.hpp"

namespace {

using namespace spherecast::kernels;

#ifdef __AVX512F__
#define REGISTER "%zmm"
constexpr int kLanes = 8;
constexpr auto kKernels = avx512;
#else
#define REGISTER "%ymm"
constexpr int kLanes = 4;
constexpr auto kKernels = avx2;
#endif

template <class Work>
double seconds_for(const Work& work) {
  constexpr int kCalls = 1000;
  const auto start = std::chrono::steady_clock::now();
  for (int call = 0; call < kCalls; ++call) work();
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  return taken.count() / kCalls;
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
          "vfmadd231pd " REGISTER "14, " REGISTER "15, " REGISTER
          "\\r\n"
          ".endr");
    }
  };
  return seconds_for(chains) / (kRounds * 12 * kLanes);
}

// Buffers start on cache lines, as the library's do. Work on padding earns no credit.
double weighted_sums(Size points, Size dimension) {
  constexpr Size kMostPoints = 288;
  constexpr Size kMostColumns = 48;
  alignas(64) static std::array<double, kMostPoints * kMostColumns> coordinates;
  alignas(64) static std::array<std::array<double, kMostPoints>, kBatch> weights;
  alignas(64) static std::array<std::array<double, kMostColumns * kPartials>, kBatch> partials;
  std::array<double, kMostColumns> total{};
  std::array<Sum, kBatch> sums{};
  coordinates.fill(0.1);
  for (Size i = 0; i < kBatch; ++i) {
    weights[i].fill(0.01);
    sums[i] = {weights[i].data(), partials[i].data(), nullptr, nullptr};
  }
  const Strips strips{coordinates.data(), (points + kStrip - 1) / kStrip, dimension};
  const auto call = [&] {
    kKernels().add_points(strips, sums.data(), kBatch);
    for (const Sum& sum : sums) kKernels().collect(sum.partials, dimension, total.data());
  };
  return seconds_for(call) / static_cast<double>(kBatch * points * dimension);
}

}  // namespace

int main() {
  // The three take turns, so that a change in the machine's speed reaches them alike.
  constexpr int kRepeats = 201;
  std::array<std::vector<double>, 3> timings;
  for (int repeat = 0; repeat < kRepeats; ++repeat) {
    timings[0].push_back(peak());
    timings[1].push_back(weighted_sums(276, 7));
    timings[2].push_back(weighted_sums(214, 48));
  }
  for (std::vector<double>& seconds : timings) {
    std::nth_element(seconds.begin(), seconds.begin() + kRepeats / 2, seconds.end());
    std::printf("%g\n", seconds[kRepeats / 2]);
  }
}
