// The discrete Fourier transform, as products with small matrices, which the vector kernels do.
#pragma once

#include <complex>
#include <vector>

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail::seasons {

/// From this length on, one transform has work for several threads.
inline constexpr Index kLongTransform = 32'768;

/// The largest length, up to `rows`, that is quick to transform.
Index fast_length(Index rows);

/// Transforms of one length, by Stockham's algorithm: one pass for each factor of the length.
class Fft {
 public:
  /// `execution` must outlive this object.
  Fft(Index length, const Execution& execution);

  /// 2 x length: the real parts, then the imaginary ones.
  [[nodiscard]] Matrix& values() { return values_; }

  /// Value j becomes the sum over t of value t times exp(-2 pi i j t / length).
  void transform();

 private:
  void pass(const Matrix& butterfly, Index stride);

  const Execution* execution_;
  std::vector<std::complex<double>> roots_;  // exp(-2 pi i j / length).
  std::vector<Matrix> butterflies_;          // The transform of each factor's length, in reals.
  Matrix values_;
  Matrix next_;
};

}  // namespace spherecast::detail::seasons
