#include "seasons/fft.hpp"

#include <algorithm>
#include <complex>

#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail::seasons {
namespace {

using Grid = Eigen::Map<Eigen::MatrixXcd>;

bool has_small_factors(Index length) {
  for (const Index prime : {2, 3, 5, 7, 11, 13}) {
    while (length % prime == 0) length /= prime;
  }
  return length == 1;
}

// Calls take(first, transformed) with the transforms of the rows from `first` on, one in each
// column.
template <class Take>
void transform_rows(const Grid& grid, const Execution& execution, const Take& take) {
  constexpr Index kBlock = 32;
  const Index blocks = (grid.rows() + kBlock - 1) / kBlock;
  parallel_for(blocks, 20 * real(kBlock * grid.cols()), execution, [&](Index begin, Index end) {
    Eigen::FFT<double> fft;
    for (Index first = begin * kBlock; first < end * kBlock; first += kBlock) {
      Eigen::MatrixXcd signals(grid.cols(), std::min(kBlock, grid.rows() - first));
      for (Index t = 0; t < grid.cols(); ++t) {
        signals.row(t) = grid.col(t).segment(first, signals.cols());
      }
      Eigen::MatrixXcd transformed(signals.rows(), signals.cols());
      for (Index k = 0; k < transformed.cols(); ++k) {
        fft.fwd(transformed.col(k).data(), signals.col(k).data(), transformed.rows());
      }
      take(first, transformed);
    }
  });
}

}  // namespace

Index fast_length(Index rows) {
  constexpr Index kAlwaysFast = 100;  // A convention: so short a transform is cheap at any length.
  while (rows > kAlwaysFast && !has_small_factors(rows)) --rows;
  return rows;
}

Fft::Fft(Index length, const Execution& execution)
    : execution_(&execution), input_(length), output_(length) {}

const Eigen::VectorXcd& Fft::transform() {
  if (input_.size() < kLongTransform) {
    fft_.fwd(output_.data(), input_.data(), input_.size());
  } else {
    transform_in_two_passes();
  }
  return output_;
}

// Cooley and Tukey's split, with the values laid out as a grid that is as square as can be.
void Fft::transform_in_two_passes() {
  const Index length = input_.size();
  auto height = static_cast<Index>(std::sqrt(real(length)));
  while (length % height != 0) --height;
  Grid out(output_.data(), length / height, height);

  const auto twiddle = [&](Index first, const Eigen::MatrixXcd& transformed) {
    for (Index k = 0; k < transformed.cols(); ++k) {
      const std::complex<double> turn = std::polar(1.0, -2 * kPi * real(first + k) / real(length));
      std::complex<double> factor = 1;
      for (Index j = 0; j < transformed.rows(); ++j, factor *= turn) {
        out(j, first + k) = factor * transformed(j, k);
      }
    }
  };
  transform_rows(Grid(input_.data(), height, length / height), *execution_, twiddle);
  transform_rows(out, *execution_, [&](Index first, const Eigen::MatrixXcd& transformed) {
    out.middleRows(first, transformed.cols()) = transformed.transpose();
  });
}

}  // namespace spherecast::detail::seasons
