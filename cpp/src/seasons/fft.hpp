// The discrete Fourier transform, in pieces that fit the cache and that threads can share.
#pragma once

#include <unsupported/Eigen/FFT>

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail::seasons {

/// From this length on, one transform has work for several threads.
inline constexpr Index kLongTransform = 32'768;

/// The largest length, up to `rows`, that is quick to transform.
Index fast_length(Index rows);

/// Transforms of one length.
class Fft {
 public:
  /// `execution` must outlive this object.
  Fft(Index length, const Execution& execution);

  /// For the caller to fill.
  [[nodiscard]] Eigen::VectorXcd& input() { return input_; }

  /// Value j is the sum over t of input_t exp(-2 pi i j t / length). The next call overwrites it.
  const Eigen::VectorXcd& transform();

 private:
  void transform_in_two_passes();

  const Execution* execution_;
  Eigen::FFT<double> fft_;
  Eigen::VectorXcd input_;
  Eigen::VectorXcd output_;
};

}  // namespace spherecast::detail::seasons
