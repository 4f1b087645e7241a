#include "mean/summer.hpp"

#include <algorithm>
#include <vector>

#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"

namespace spherecast::detail {
namespace {

// A long cloud is summed in fixed stretches of strips, which bounds the rounding error and gives
// threads something to share.
Index stretch_for(Index dimension) { return std::max<Index>(16, 2048 / dimension); }

StripRange range_of(const Errands& errands) {
  StripRange range = errands.items[0].weights->range();
  for (Index i = 1; i < errands.count; ++i) {
    const StripRange own = errands.items[i].weights->range();
    range = {std::min(range.begin, own.begin), std::max(range.end, own.end)};
  }
  return range;
}

}  // namespace

Summer::Summer(const Cloud& cloud, const Execution& execution)
    : cloud_(cloud),
      execution_(execution),
      kernels_(kernels_for(execution)),
      partials_(kernels::kBatch * kernels::kPartials * cloud.dimension()) {
  std::fill_n(partials_.data(), partials_.size(), 0.0);
}

void Summer::take(kernels::Summation kernel, const Errands& errands) {
  const StripRange range = range_of(errands);
  const Index stretch = stretch_for(cloud_.dimension());
  const Index first = range.begin / stretch;
  const Index count = (range.end - 1) / stretch + 1 - first;
  if (count == 1) {
    take_within(range, kernel, errands);
    return;
  }

  std::vector<std::array<Tally, kernels::kBatch>> parts(count);
  const double cost = real(stretch * kernels::kStrip * (cloud_.dimension() + 8)) / 2;
  parallel_for(count, cost, execution_, [&](Index begin, Index end) {
    Summer summer(cloud_, execution_);
    Errands share = errands;
    for (Index k = begin; k < end; ++k) {
      for (Index i = 0; i < share.count; ++i) share.items[i].tally = &parts[k][i];
      summer.take_within({(first + k) * stretch, (first + k + 1) * stretch}, kernel, share);
    }
  });
  for (Index i = 0; i < errands.count; ++i) {
    Tally& total = *errands.items[i].tally = parts[0][i];
    for (Index k = 1; k < count; ++k) {
      total.sum += parts[k][i].sum;
      total.spread.weighted += parts[k][i].spread.weighted;
      total.spread.largest = std::max(total.spread.largest, parts[k][i].spread.largest);
    }
  }
}

void Summer::take_within(StripRange range, kernels::Summation kernel, const Errands& errands) {
  const Index dimension = cloud_.dimension();
  const auto partials = [&](Index i) {
    return partials_.data() + i * kernels::kPartials * dimension;
  };
  for (Index i = 0; i < errands.count; ++i) errands.items[i].tally->spread = {};

  // One call for each run of strips in which the same errands have weights.
  for (StripRange run = range; run.begin < range.end; run = {run.end, range.end}) {
    std::array<kernels::Sum, kernels::kBatch> sums{};
    Index count = 0;
    for (Index i = 0; i < errands.count; ++i) {
      const auto& [weights, centre, tally] = errands.items[i];
      const StripRange own = weights->range();
      if (own.end <= run.begin) continue;
      run.end = std::min(run.end, own.begin > run.begin ? own.begin : own.end);
      if (own.begin > run.begin) continue;
      sums[count++] = {weights->from(run.begin), partials(i), centre, &tally->spread};
    }
    if (count > 0) kernel(cloud_.strips(run), sums.data(), count);
  }
  for (Index i = 0; i < errands.count; ++i) {
    Point& sum = errands.items[i].tally->sum;
    sum.resize(dimension);
    kernels_.collect(partials(i), dimension, sum.data());
  }
}

}  // namespace spherecast::detail
