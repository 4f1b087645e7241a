// The highest local maxima of a function of position.
#pragma once

#include <algorithm>
#include <vector>

#include "support/numbers.hpp"

namespace spherecast::detail::seasons {

struct Peak {
  double position = 0;
  double height = 0;
};

/// At most `count` peaks from `low` to `high`, highest first, each placed by a parabola.
template <class Height>
std::vector<Peak> highest_peaks(const Height& height, double low, double high, std::size_t count) {
  constexpr double kStep = 0.5;
  std::vector<Peak> top;
  if (low > high) return top;
  double before = height(low - kStep);
  double here = height(low);
  for (Index step = 0; low + kStep * real(step) <= high; ++step) {
    const double position = low + kStep * real(step);
    const double after = height(position + kStep);
    if ((top.size() < count || here > top.back().height) && here > before && here >= after) {
      const double shift = kStep * (after - before) / (2 * (2 * here - before - after));
      const auto is_lower = [&](const Peak& peak) { return peak.height < here; };
      top.insert(std::find_if(top.begin(), top.end(), is_lower),
                 {std::clamp(position + shift, low, high), here});
      if (top.size() > count) top.pop_back();
    }
    before = here;
    here = after;
  }
  return top;
}

}  // namespace spherecast::detail::seasons
