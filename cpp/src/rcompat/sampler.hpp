// The permutations that `sample` draws after `set.seed`, in R 3.6 and later.
#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "spherecast/types.hpp"
#include "support/ordering.hpp"

namespace spherecast::detail::rcompat {

class Sampler {
 public:
  explicit Sampler(std::int32_t seed) : words_{static_cast<std::uint32_t>(seed)}, engine_(words_) {}

  /// 0, ..., count - 1 in random order. Needs count <= 2^15.
  std::vector<Index> permutation(Index count) {
    std::vector<Index> urn = given_order(count);
    std::vector<Index> drawn;
    for (; count > 0; --count) {
      Index& slot = urn[below(count)];
      drawn.push_back(slot);
      slot = urn[count - 1];
    }
    return drawn;
  }

 private:
  // R fills the twister from a congruential sequence, whose first 51 terms it leaves out.
  struct Words {
    using result_type = std::uint32_t;  // NOLINT(readability-identifier-naming)
    result_type term;

    result_type next() { return term = 69069U * term + 1U; }

    template <class Iterator>
    void generate(Iterator first, Iterator last) {
      for (int skipped = 0; skipped < 51; ++skipped) next();
      for (; first != last; ++first) *first = next();
    }
  };

  // Rejection sampling on the low bits of each word's upper half.
  Index below(Index count) {
    Index span = 1;
    while (span < count) span *= 2;
    while (true) {
      const Index draw = static_cast<Index>(engine_() >> 16U) % span;
      if (draw < count) return draw;
    }
  }

  Words words_;
  std::mt19937 engine_;
};

}  // namespace spherecast::detail::rcompat
