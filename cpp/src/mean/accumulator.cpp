#include "mean/accumulator.hpp"

#include <algorithm>
#include <vector>

#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"

namespace spherecast::detail {
namespace {

// Many points are summed in fixed stretches of strips, which bounds the rounding error and gives
// threads something to share.
Index stretch_for(Index dimension) {
  constexpr Index kFewestStrips = 16;  // Conventions; a stretch is about 256 kB.
  constexpr Index kStripCoordinates = 2048;
  return std::max(kFewestStrips, kStripCoordinates / dimension);
}

StripRange range_of(const Requests& requests) {
  StripRange range = requests.items[0].weights->range();
  for (Index i = 1; i < requests.count; ++i) {
    const StripRange own = requests.items[i].weights->range();
    range = {std::min(range.begin, own.begin), std::max(range.end, own.end)};
  }
  return range;
}

}  // namespace

Accumulator::Accumulator(const PackedPoints& packed, const Execution& execution)
    : packed_(packed),
      execution_(execution),
      kernels_(kernels_for(execution)),
      partials_(kernels::kBatch * kernels::kPartials * packed.dimension()) {
  std::fill_n(partials_.data(), partials_.size(), 0.0);
}

void Accumulator::take(kernels::Summation kernel, const Requests& requests) {
  const StripRange range = range_of(requests);
  const Index stretch = stretch_for(packed_.dimension());
  const Index first = range.begin / stretch;
  const Index count = (range.end - 1) / stretch + 1 - first;
  if (count == 1) {
    take_within(range, kernel, requests);
    return;
  }

  std::vector<std::array<WeightedSum, kernels::kBatch>> parts(count);
  const double cost = real(stretch * kernels::kStrip * (packed_.dimension() + 8)) / 2;
  parallel_for(count, cost, execution_, [&](Index begin, Index end) {
    Accumulator accumulator(packed_, execution_);
    Requests share = requests;
    for (Index k = begin; k < end; ++k) {
      for (Index i = 0; i < share.count; ++i) share.items[i].result = &parts[k][i];
      accumulator.take_within({(first + k) * stretch, (first + k + 1) * stretch}, kernel, share);
    }
  });
  for (Index i = 0; i < requests.count; ++i) {
    WeightedSum& total = *requests.items[i].result = parts[0][i];
    for (Index k = 1; k < count; ++k) {
      total.sum += parts[k][i].sum;
      total.spread.weighted += parts[k][i].spread.weighted;
      total.spread.largest = std::max(total.spread.largest, parts[k][i].spread.largest);
    }
  }
}

void Accumulator::take_within(StripRange range, kernels::Summation kernel,
                              const Requests& requests) {
  const Index dimension = packed_.dimension();
  const auto partials = [&](Index i) {
    return partials_.data() + i * kernels::kPartials * dimension;
  };
  for (Index i = 0; i < requests.count; ++i) requests.items[i].result->spread = {};

  // One call for each run of strips in which the same requests have weights.
  for (StripRange run = range; run.begin < range.end; run = {run.end, range.end}) {
    std::array<kernels::Sum, kernels::kBatch> sums{};
    Index count = 0;
    for (Index i = 0; i < requests.count; ++i) {
      const auto& [weights, centre, result] = requests.items[i];
      const StripRange own = weights->range();
      if (own.end <= run.begin) continue;
      run.end = std::min(run.end, own.begin > run.begin ? own.begin : own.end);
      if (own.begin > run.begin) continue;
      sums[count++] = {weights->from(run.begin), partials(i), centre, &result->spread};
    }
    if (count > 0) kernel(packed_.strips(run), sums.data(), count);
  }
  for (Index i = 0; i < requests.count; ++i) {
    Point& sum = requests.items[i].result->sum;
    sum.resize(dimension);
    kernels_.collect(partials(i), dimension, sum.data());
  }
}

}  // namespace spherecast::detail
