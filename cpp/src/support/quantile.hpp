// Sample quantiles, by selection.
#pragma once

#include <algorithm>

#include "support/numbers.hpp"

namespace spherecast::detail {

/// As std::nth_element, but with no branch on the values, which takes a third of the time.
inline void select_nth(double* first, double* nth, double* end) {
  const auto partition = [&](auto goes_first) {
    double* middle = first;
    for (double* at = first; at < end; ++at) {
      const double value = *at;
      *at = *middle;
      *middle = value;
      middle += static_cast<int>(goes_first(value));
    }
    return middle;
  };
  // Unlucky pivots, and the last few values, are left to the library.
  for (int rounds = 24; rounds > 0 && end - first > 4; --rounds) {
    const double a = *first;
    const double b = first[(end - first) / 2];
    const double pivot = std::max(std::min(a, b), std::min(std::max(a, b), end[-1]));
    double* middle = partition([pivot](double value) { return value < pivot; });
    if (middle == first) {
      middle = partition([pivot](double value) { return value <= pivot; });
      if (nth < middle) return;
    }
    (nth < middle ? end : first) = middle;
  }
  std::nth_element(first, nth, end);
}

/// R's type 7. Only the two values around it need be in their places.
inline double quantile_of_sorted(const Eigen::Ref<const Vector>& sorted, double probability) {
  const double position = probability * real(sorted.size() - 1);
  const auto below = static_cast<Index>(position);
  const Index above = std::min(below + 1, sorted.size() - 1);
  return sorted[below] + (position - real(below)) * (sorted[above] - sorted[below]);
}

/// The same of any `values` that hold no NaN. It reorders them.
inline double quantile_of(Eigen::Ref<Vector> values, double probability) {
  double* const end = values.data() + values.size();
  double* const below = values.data() + static_cast<Index>(probability * real(values.size() - 1));
  select_nth(values.data(), below, end);
  if (below + 1 < end) std::iter_swap(below + 1, std::min_element(below + 1, end));
  return quantile_of_sorted(values, probability);
}

}  // namespace spherecast::detail
