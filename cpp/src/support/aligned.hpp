// Storage for the vector kernels, whose loads are slower where they straddle two cache lines.
#pragma once

#include <algorithm>
#include <cstdint>

#include "spherecast/types.hpp"

namespace spherecast::detail {

/// Values, not yet set, that start on a cache line.
class Aligned {
 public:
  explicit Aligned(Index size = 0)
      : storage_(size > 0 ? size + kLine : 0),
        size_(size),
        margin_(static_cast<Index>(
            -(reinterpret_cast<std::uintptr_t>(storage_.data()) / sizeof(double)) % kLine)) {}

  // A copy's storage starts elsewhere in a line.
  Aligned(const Aligned& other) : Aligned(other.size_) { std::copy_n(other.data(), size_, data()); }
  Aligned(Aligned&&) noexcept = default;
  Aligned& operator=(const Aligned& other) { return *this = Aligned(other); }
  Aligned& operator=(Aligned&&) noexcept = default;
  ~Aligned() = default;

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] double* data() { return storage_.data() + margin_; }
  [[nodiscard]] const double* data() const { return storage_.data() + margin_; }

 private:
  static constexpr Index kLine = 8;

  Vector storage_;
  Index size_;
  Index margin_;
};

}  // namespace spherecast::detail
