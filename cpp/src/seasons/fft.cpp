#include "seasons/fft.hpp"

#include <algorithm>

#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"

namespace spherecast::detail::seasons {
namespace {

bool has_small_factors(Index length) {
  for (const Index prime : {2, 3, 5, 7, 11, 13}) {
    while (length % prime == 0) length /= prime;
  }
  return length == 1;
}

// A pass costs in proportion to its factor, on top of moving the values once.
Index next_factor(Index length) {
  constexpr Index kLargestComposite = 8;
  for (Index factor = kLargestComposite; factor > 1; --factor) {
    if (length % factor == 0) return factor;
  }
  Index prime = kLargestComposite;
  while (length % prime != 0) ++prime;
  return prime;
}

}  // namespace

Index fast_length(Index rows) {
  constexpr Index kAlwaysFast = 100;  // A convention: so short a transform is cheap at any length.
  while (rows > kAlwaysFast && !has_small_factors(rows)) --rows;
  return rows;
}

Fft::Fft(Index length, const Execution& execution)
    : execution_(&execution), roots_(length), values_(2, length), next_(2, length) {
  const double angle = -2 * kPi / real(length);
  const std::complex<double> turn = std::polar(1.0, angle);
  constexpr Index kRun = 32;  // Rounding builds up over this many turns at most.
  parallel_for(length, 5, execution, [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) {
      roots_[j] = (j - begin) % kRun == 0 ? std::polar(1.0, angle * real(j)) : roots_[j - 1] * turn;
    }
  });
  for (Index left = length; left > 1;) {
    const Index factor = next_factor(left);
    left /= factor;
    Matrix& butterfly = butterflies_.emplace_back(2 * factor, 2 * factor);
    for (Index j = 0; j < factor; ++j) {
      for (Index k = 0; k < factor; ++k) {
        const std::complex<double> root = roots_[j * k % factor * (length / factor)];
        butterfly(j, k) = butterfly(factor + j, factor + k) = root.real();
        butterfly(j, factor + k) = root.imag();
        butterfly(factor + j, k) = -root.imag();
      }
    }
  }
}

void Fft::transform() {
  Index stride = 1;
  for (const Matrix& butterfly : butterflies_) {
    pass(butterfly, stride);
    values_.swap(next_);
    stride *= butterfly.rows() / 2;
  }
}

// The values are `factor` rows, whose columns come in groups of `stride`. Each column is
// transformed, and row k of group g is turned by root g k stride and becomes group g factor + k.
void Fft::pass(const Matrix& butterfly, Index stride) {
  constexpr Index kBlock = 128;  // Columns at a time, which stay in the cache.
  const Index factor = butterfly.rows() / 2;
  const Index columns = values_.cols() / factor;
  const Eigen::Map<const Matrix> grid(values_.data(), 2 * factor, columns);
  parallel_for(columns, 4 * real(factor), *execution_, [&](Index begin, Index end) {
    Matrix block(2 * factor, std::min(kBlock, end - begin));
    for (Index first = begin; first < end; first += kBlock) {
      const Index count = std::min(kBlock, end - first);
      combine(butterfly, grid.middleCols(first, count), block.leftCols(count), *execution_);
      for (Index group = first - first % stride; group < first + count; group += stride) {
        const Index from = std::max(group, first);
        const Index run = std::min(group + stride, first + count) - from;
        for (Index k = 0; k < factor; ++k) {
          const double cosine = roots_[group * k].real();
          const double sine = roots_[group * k].imag();
          const double* const x = &block(k, from - first);
          const double* const y = &block(factor + k, from - first);
          const Index to = group * (factor - 1) + k * stride + from;
          double* const turned_x = &next_(0, to);
          double* const turned_y = &next_(1, to);
          for (Index i = 0; i < run; ++i) {
            turned_x[i] = cosine * x[i] - sine * y[i];
            turned_y[i] = sine * x[i] + cosine * y[i];
          }
        }
      }
    }
  });
}

}  // namespace spherecast::detail::seasons
