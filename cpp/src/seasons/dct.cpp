#include "seasons/dct.hpp"

#include <algorithm>
#include <complex>
#include <vector>

#include "seasons/fft.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail::seasons {
namespace {

using Complex = std::complex<double>;

// Makhoul's reordering turns it into a Fourier transform of the same length, and a complex one
// serves two columns at once.
void transform_pairs(const Eigen::MatrixXd& values, Index first_pair, Index end_pair,
                     Eigen::MatrixXd& out, const Execution& execution) {
  const Index rows = values.rows();
  const double angle = -kPi / (2 * real(rows));
  const Complex turn = std::polar(1.0, angle);
  std::vector<Complex> twiddles(rows);
  parallel_for(rows, 4, execution, [&](Index begin, Index end) {
    Complex twiddle = std::polar(std::sqrt(0.5 / real(rows)), angle * real(begin));
    for (Index j = begin; j < end; ++j, twiddle *= turn) twiddles[j] = twiddle;
  });
  Fft fft(rows, execution);
  Matrix& packed = fft.values();
  for (Index left = 2 * first_pair; left < 2 * end_pair; left += 2) {
    const Index right = std::min(left + 1, values.cols() - 1);
    parallel_for(rows, 4, execution, [&](Index begin, Index end) {
      for (Index t = begin; t < end; ++t) {
        const Index place = t % 2 == 0 ? t / 2 : rows - 1 - t / 2;
        packed(0, place) = values(t, left);
        packed(1, place) = values(t, right);
      }
    });
    fft.transform();
    parallel_for(rows, 5, execution, [&](Index begin, Index end) {
      for (Index j = begin; j < end; ++j) {
        const Index mirror = j == 0 ? 0 : rows - j;
        const Complex own(packed(0, j), packed(1, j));
        const Complex other(packed(0, mirror), packed(1, mirror));
        const Complex sum = twiddles[j].real() * (own + other);
        const Complex difference = twiddles[j].imag() * (own - other);
        out(j, left) = sum.real() - difference.imag();
        out(j, right) = sum.imag() + difference.real();
      }
    });
  }
}

}  // namespace

void cosine_transform(const Eigen::MatrixXd& values, Eigen::MatrixXd& out,
                      const Execution& execution) {
  out.resize(values.rows(), values.cols());
  const Index pairs = (values.cols() + 1) / 2;
  if (values.rows() >= kLongTransform) {
    transform_pairs(values, 0, pairs, out, execution);
    return;
  }
  parallel_for(pairs, 20 * real(values.rows()), execution, [&](Index begin, Index end) {
    transform_pairs(values, begin, end, out, serial(execution));
  });
}

}  // namespace spherecast::detail::seasons
