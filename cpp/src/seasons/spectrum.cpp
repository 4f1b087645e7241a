#include "seasons/spectrum.hpp"

#include <algorithm>
#include <array>
#include <complex>
#include <unsupported/Eigen/FFT>
#include <vector>

#include "support/parallel.hpp"

namespace spherecast::detail::seasons {
namespace {

using Complex = std::complex<double>;

constexpr Index kLongestBlock = 48;  // Rows behind one median of the background.
constexpr Index kWhitenedDirections = 8;

double fourth_root(double value) { return std::sqrt(std::sqrt(std::max(0.0, value))); }

bool is_fast(Index length) {
  for (const Index prime : {2, 3, 5, 7, 11, 13}) {
    while (length % prime == 0) length /= prime;
  }
  return length == 1;
}

// Medians of blocks that lengthen with frequency, joined geometrically.
Vector running_median(const Vector& power, double floor) {
  const Index size = power.size();
  Vector median(size);
  std::array<double, 2 * kLongestBlock> block{};
  Index previous_middle = 0;
  double level = 0;
  for (Index first = 1; first < size;) {
    Index length = std::clamp<Index>(first, 10, kLongestBlock);
    if (size - first < length + length / 2) length = size - first;
    std::copy_n(power.data() + first, length, block.begin());
    std::nth_element(block.begin(), block.begin() + length / 2, block.begin() + length);
    const double next_level = block.at(static_cast<std::size_t>(length / 2)) + floor;
    if (first == 1) level = next_level;

    const Index middle = first + length / 2;
    const double growth = std::pow(next_level / level, 1 / real(middle - previous_middle));
    for (Index j = previous_middle; j < middle; ++j, level *= growth) median(j) = level;
    previous_middle = middle;
    first += length;
  }
  median.tail(size - previous_middle).setConstant(level);
  return median;
}

}  // namespace

Index fast_length(Index rows) {
  constexpr Index kAlwaysFast = 100;
  while (rows > kAlwaysFast && !is_fast(rows)) --rows;
  return rows;
}

// Makhoul's reordering turns the cosine transform into a Fourier transform of the same length, and
// a complex one serves two columns at once.
void Spectrum::transform(const Eigen::MatrixXd& values) {
  const Index rows = values.rows();
  coefficients_.resize(rows, values.cols());
  Eigen::FFT<double> fft;
  Eigen::VectorXcd packed(rows);
  Eigen::VectorXcd waves(rows);
  const Complex turn = std::polar(1.0, -kPi / (2 * nyquist()));
  for (Index left = 0; left < values.cols(); left += 2) {
    poll(*execution_);
    const Index right = std::min(left + 1, values.cols() - 1);
    for (Index t = 0; t < rows; ++t) {
      packed(t % 2 == 0 ? t / 2 : rows - 1 - t / 2) = Complex(values(t, left), values(t, right));
    }
    fft.fwd(waves.data(), packed.data(), rows);
    Complex twiddle = std::sqrt(0.5 / nyquist());
    for (Index j = 0; j < rows; ++j, twiddle *= turn) {
      const Complex pair = twiddle * waves(j) + std::conj(twiddle) * waves(j == 0 ? 0 : rows - j);
      coefficients_(j, left) = pair.real();
      coefficients_(j, right) = pair.imag();
    }
  }
  summarise();
}

void Spectrum::summarise() {
  power_.setZero(size());
  overlap_.setZero(size());
  const Index pairs = size() - 2;
  for (const auto column : coefficients_.colwise()) {
    power_ += column.cwiseAbs2();
    overlap_.head(pairs) += column.head(pairs).cwiseProduct(column.tail(pairs));
  }
  floor_ = 1e-28 + 1e-12 * power_.mean();
  background_ = running_median(power_, floor_);

  // The lower quartile shows the spread of the noise, however many lines there are.
  constexpr Index kSample = 1000;
  const auto sample = Eigen::seq(1, size() - 1, 1 + 2 * (size() / kSample));
  Vector relative = power_(sample).cwiseQuotient(background_(sample));
  std::nth_element(relative.begin(), relative.begin() + relative.size() / 4, relative.end());
  spread_ = std::clamp((1 - fourth_root(relative(relative.size() / 4))) / 0.6745, 0.03, 0.5);
}

// Each direction comes from a few power iterations that start from the data, never from the axes,
// so rotating the data rotates the directions.
bool Spectrum::whiten() {
  // Every frequency has an equal say, and a line or a trend no more than a loud row of noise.
  const Vector weight = background_.cwiseMax(power_ / 4).cwiseInverse();
  const Index count = std::min(kWhitenedDirections, coefficients_.cols());
  Eigen::MatrixXd directions = Eigen::MatrixXd::Zero(coefficients_.cols(), count);
  Vector variances = Vector::Zero(count);
  Vector scores(size());
  const double total = weight.dot(power_);
  Index found = 0;
  for (; found < count; ++found) {
    scores = coefficients_ * coefficients_.row(size() - 1 - found % size()).transpose();
    Vector direction;
    for (int iteration = 0; iteration < 3; ++iteration) {
      direction = coefficients_.transpose() * weight.cwiseProduct(scores);
      for (int pass = 0; pass < 2; ++pass) {
        direction -= directions * (directions.transpose() * direction).eval();
      }
      direction.normalize();
      scores.noalias() = coefficients_ * direction;
    }
    variances(found) = weight.dot(scores.cwiseAbs2());
    if (variances(found) <= 2e-3 * total) break;
    directions.col(found) = direction;
  }

  const double level = found < count ? 2e-3 * total : variances.minCoeff();
  if (variances.maxCoeff() <= 4 * level) return false;
  for (Index k = 0; k < found; ++k) {
    scores.noalias() = coefficients_ * directions.col(k);
    scores *= 1 - std::sqrt(level / variances(k));
    coefficients_.noalias() -= scores * directions.col(k).transpose();
  }
  summarise();
  return true;
}

// A line's even rows hold its cosine and its odd rows its sine. Within either set, the two rows
// around the line have opposite signs and sizes in inverse proportion to their distance from it.
double Spectrum::prominence(double position) const {
  const auto below = std::min(static_cast<Index>(position), size() - 1);
  double line = 0;
  for (const Index j : {below - 1, below}) {
    if (j + 2 >= size()) {
      line += power_(j);
      continue;
    }
    const double upper = position - real(j);
    const double lower = 2 - upper;
    line += (lower * lower * power_(j) + upper * upper * power_(j + 2) -
             2 * lower * upper * overlap_(j)) /
            (lower * lower + upper * upper);
  }
  return line / (2 * background_(below));
}

// The fourth root of chi-squared is nearly normal. The constants make the mean and the 1 in 10,000
// point right for noise in one direction, and fade as the directions grow in number.
double Spectrum::score(double position) const {
  const double mean = 1 + 0.45 * spread_ * spread_;
  const double deviation = spread_ * (1 - 0.35 * spread_) / std::sqrt(2.0);
  return (fourth_root(prominence(position)) - mean) / deviation;
}

}  // namespace spherecast::detail::seasons
