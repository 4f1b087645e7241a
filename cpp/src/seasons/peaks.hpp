// The highest local maxima of a function of position.
#pragma once

#include <algorithm>
#include <mutex>
#include <vector>

#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail::seasons {

struct Peak {
  double position = 0;
  double height = 0;
};

/// At most `count` peaks from `low` to `high`, highest first, each placed by a parabola.
template <class Height>
std::vector<Peak> highest_peaks(const Height& height, double low, double high, std::size_t count,
                                const Execution& execution) {
  constexpr double kStep = 0.5;  // Several samples across a peak, which is two positions wide.
  const auto keep = [count](std::vector<Peak>& top, const Peak& peak) {
    const auto is_higher = [](const Peak& a, const Peak& b) {
      return a.height != b.height ? a.height > b.height : a.position < b.position;
    };
    if (top.size() == count && !is_higher(peak, top.back())) return;
    top.insert(std::upper_bound(top.begin(), top.end(), peak, is_higher), peak);
    if (top.size() > count) top.pop_back();
  };

  std::vector<Peak> highest;
  if (low > high) return highest;
  std::mutex lock;
  const Index steps = static_cast<Index>((high - low) / kStep) + 1;
  parallel_for(steps, 25, execution, [&](Index begin, Index end) {
    std::vector<Peak> top;
    double before = height(low + kStep * real(begin - 1));
    double here = height(low + kStep * real(begin));
    for (Index step = begin; step < end; ++step) {
      const double position = low + kStep * real(step);
      const double after = height(position + kStep);
      if ((top.size() < count || here > top.back().height) && here > before && here >= after) {
        const double shift = kStep * (after - before) / (2 * (2 * here - before - after));
        keep(top, {std::clamp(position + shift, low, high), here});
      }
      before = here;
      here = after;
    }
    const std::scoped_lock guard(lock);
    for (const Peak& peak : top) keep(highest, peak);
  });
  return highest;
}

}  // namespace spherecast::detail::seasons
