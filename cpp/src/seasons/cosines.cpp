#include "seasons/cosines.hpp"

#include <algorithm>
#include <complex>
#include <unsupported/Eigen/FFT>

#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail::seasons {
namespace {

using Complex = std::complex<double>;

bool has_small_factors(Index length) {
  for (const Index prime : {2, 3, 5, 7, 11, 13}) {
    while (length % prime == 0) length /= prime;
  }
  return length == 1;
}

}  // namespace

Index fast_length(Index rows) {
  constexpr Index kAlwaysFast = 100;
  while (rows > kAlwaysFast && !has_small_factors(rows)) --rows;
  return rows;
}

// Makhoul's reordering turns it into a Fourier transform of the same length, and a complex one
// serves two columns at once.
void cosine_transform(const Eigen::MatrixXd& values, Eigen::MatrixXd& out,
                      const Execution& execution) {
  const Index rows = values.rows();
  out.resize(rows, values.cols());
  const Complex turn = std::polar(1.0, -kPi / (2 * real(rows)));
  parallel_for((values.cols() + 1) / 2, 60 * real(rows), execution, [&](Index begin, Index end) {
    Eigen::FFT<double> fft;
    Eigen::VectorXcd packed(rows);
    Eigen::VectorXcd waves(rows);
    for (Index left = 2 * begin; left < 2 * end; left += 2) {
      const Index right = std::min(left + 1, values.cols() - 1);
      for (Index t = 0; t < rows; ++t) {
        packed(t % 2 == 0 ? t / 2 : rows - 1 - t / 2) = Complex(values(t, left), values(t, right));
      }
      fft.fwd(waves.data(), packed.data(), rows);
      Complex twiddle = std::sqrt(0.5 / real(rows));
      for (Index j = 0; j < rows; ++j, twiddle *= turn) {
        const Complex mirror = waves(j == 0 ? 0 : rows - j);
        const Complex sum = twiddle.real() * (waves(j) + mirror);
        const Complex difference = twiddle.imag() * (waves(j) - mirror);
        out(j, left) = sum.real() - difference.imag();
        out(j, right) = sum.imag() + difference.real();
      }
    }
  });
}

}  // namespace spherecast::detail::seasons
