// Whether rows were only added to an array.
#pragma once

#include <cstring>

namespace spherecast::detail {

/// Whether the first rows of `all` are `first`, bit for bit, so that a gap equals a gap.
template <class Rows>
bool begins_with(const Rows& all, const Rows& first) {
  if (first.size() == 0) return all.size() == 0;
  return all.cols() == first.cols() && all.rows() >= first.rows() &&
         std::memcmp(all.data(), first.data(), sizeof(double) * first.size()) == 0;
}

}  // namespace spherecast::detail
