#include "seasons/line.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <complex>

#include "seasons/tails.hpp"

namespace spherecast::seasons {
namespace {

using Eigen::ArrayXd;
using Eigen::MatrixXd;

constexpr double kReach = 32;       // Rows on either side of a line that describe its noise.
constexpr double kFewestRows = 24;  // The least, near the ends of the spectrum.
constexpr double kLeastFreedom = 2.5;
constexpr double kCurvedFrom = 10;  // Lower lines have too few rows below them to show a hump.
constexpr double kLoudestRow = 8;   // A row counts for no more than this times the noise.

// However many columns agree, the noise curve is a model: its error is taken as at least this.
constexpr double kCurveVariance = 0.01;

// The curve's terms in log frequency; the third is 0 for a straight line.
Eigen::MatrixX3d curve_terms(Index first, Index count, double position, bool curved) {
  const auto low = static_cast<double>(first);
  const ArrayXd x =
      (ArrayXd::LinSpaced(count, low, low + static_cast<double>(count - 1)) / position).log();
  Eigen::MatrixX3d terms(count, 3);
  terms << Vector::Ones(count), x, (curved ? 1.0 : 0.0) * x.square();
  return terms;
}

// The sums of the squared and cubed shares of the noise along its principal directions, from
// unbiased estimates of the traces of a Wishart matrix's powers.
std::pair<double, double> concentration(const MatrixXd& residuals, double n) {
  if (n < 6) return {1, 1};
  MatrixXd gram;
  if (residuals.cols() < residuals.rows()) {
    gram.noalias() = residuals.transpose() * residuals;
  } else {
    gram.noalias() = residuals * residuals.transpose();
  }
  if (gram.trace() <= 0) return {1, 1};
  gram *= n / gram.trace();
  const double second = gram.squaredNorm();
  const double third = (gram * gram).cwiseProduct(gram).sum();
  const double squares = std::clamp((second - n) / ((n - 1) * (n + 2)), 0.01, 1.0);
  const double cubes = n * (third - 3 * second + 2 * n) / ((n - 1) * (n - 2) * (n + 2) * (n + 4));
  return {squares, std::clamp(cubes, squares * squares, squares * std::sqrt(squares))};
}

}  // namespace

Line::Line(const Spectrum& spectrum, double position, const Positions& others)
    : spectrum_(&spectrum), position_(position) {
  const double high = std::min(spectrum.nyquist() - 1,
                               std::max(kFewestRows, std::min(3 * position, position + kReach)));
  const double low = position < kCurvedFrom ? 1 : std::max(position / 4, position - kReach);
  first_ = std::lround(std::max(1.0, std::min(low, high - kFewestRows)));
  const Index count = std::lround(high) - first_ + 1;

  const double angle = kPi / (2 * spectrum.nyquist());
  const std::complex<double> step = std::polar(1.0, angle);
  std::complex<double> phase = std::polar(1.0, angle * static_cast<double>(first_));
  sines_.resize(count);
  cosines_.resize(count);
  for (Index i = 0; i < count; ++i, phase *= step) {
    sines_(i) = phase.imag();
    cosines_(i) = phase.real();
  }
  fit_noise(others);
}

// About the middle of the series, a cosine of frequency w falls on the even rows and a sine on the
// odd ones, each in proportion to cos(w_j / 2) / (cos w_j - cos w). At w = 0 the sine is a ramp.
Line::Design Line::design(double position, const Positions& others) const {
  const Index count = sines_.size();
  const double nyquist = spectrum_->nyquist();
  const auto is_near = [&](double other) {
    return other > static_cast<double>(first_ - 3) &&
           other < static_cast<double>(first_ + count + 2) && std::abs(other - position) > 0.5;
  };
  MatrixXd basis(count, 3 + 2 * std::count_if(others.begin(), others.end(), is_near));
  Index columns = 0;

  const auto add = [&](double at, Index parity) {
    if (at > nyquist - 1e-3 && parity == spectrum_->size() % 2) return;    // Period 2 has no sine.
    if (std::abs(at - std::round(at)) < 1e-6) at = std::round(at) - 1e-6;  // Avoids 1 / 0.
    const double sine = std::sin(kPi * at / (2 * nyquist));
    const double cosine = std::cos(kPi * at / (2 * nyquist));
    auto column = basis.col(columns);
    column.setZero();
    for (Index i = (first_ + parity) % 2; i < count; i += 2) {
      const double a = sine * cosines_(i);
      const double b = cosine * sines_(i);
      column(i) = weights_(i) * cosines_(i) / ((a + b) * (a - b));
    }
    column.normalize();
    for (Index k = 0; k < columns; ++k) column -= basis.col(k).dot(column) * basis.col(k);
    const double norm = column.norm();
    if (norm < 1e-4) return;
    column /= norm;
    ++columns;
  };

  if (first_ < 8) add(0, 1);
  for (const double other : others) {
    if (!is_near(other)) continue;
    add(other, 0);
    add(other, 1);
  }
  const Index shared = columns;
  add(position, 0);
  add(position, 1);
  return {basis.leftCols(columns), columns - shared};
}

void Line::fit(const Positions& others) {
  const auto [basis, own] = design(position_, others);
  residuals_ =
      weights_.matrix().asDiagonal() * spectrum_->coefficients().middleRows(first_, sines_.size());
  const MatrixXd amplitudes = basis.transpose() * residuals_;
  residuals_.noalias() -= basis * amplitudes;
  amplitudes_ = amplitudes.bottomRows(own);
  freedom_ = (1 - basis.rowwise().squaredNorm().array()).max(1e-9);
  focus_ =
      basis.rightCols(own).rowwise().squaredNorm() / static_cast<double>(std::max<Index>(own, 1));
}

// Restricted maximum likelihood by Fisher scoring, started from least squares on the logarithms.
void Line::fit_noise(const Positions& others) {
  const Index count = sines_.size();
  const double floor = spectrum_->floor();
  const bool curved =
      position_ >= kCurvedFrom && count >= 36 && position_ < spectrum_->nyquist() - 8;
  const Eigen::MatrixX3d terms = curve_terms(first_, count, position_, curved);
  Eigen::Matrix3d covariance;
  const auto smooth = [&](const ArrayXd& values) -> ArrayXd {
    const Eigen::Vector3d moments = terms.transpose() * (freedom_ * values).matrix();
    return terms * (covariance * moments);
  };

  weights_ = ArrayXd::Ones(count);
  ArrayXd noise;
  ArrayXd relative;
  for (int round = 0; round < 2; ++round) {
    fit(others);
    if (amplitudes_.rows() == 0 || freedom_.sum() < kLeastFreedom) return;
    Eigen::Matrix3d information =
        terms.transpose().lazyProduct(freedom_.matrix().asDiagonal() * terms);
    if (!curved) information(2, 2) = 1;
    covariance = information.inverse();

    const ArrayXd power =
        residuals_.rowwise().squaredNorm().array() / (freedom_ * weights_.square()) + floor;
    noise = smooth(power.log()).exp();
    for (int step = 0; step < 4 * round; ++step) {
      relative = (power / noise).min(kLoudestRow);
      noise *= smooth(relative - 1).min(1.5).max(-1.5).exp();
    }
    weights_ = noise.max(floor).rsqrt();
  }
  fit(others);

  const Eigen::Vector3d centre = terms.transpose() * focus_.matrix();
  leverage_ = centre.dot(covariance * centre);
  scatter_ = (freedom_ * (relative - 1).square()).sum() / (freedom_.sum() - 2);
  const auto own = static_cast<double>(amplitudes_.rows());
  ratio_ = amplitudes_.squaredNorm() / own;
  excess_ = std::max(0.0, ratio_ - 1) * own / (focus_ * weights_.square()).sum();
}

double Line::surprise() const {
  if (ratio_ < 1.3) return ratio_;  // Unremarkable in any number of directions.
  const auto [squares, cubes] = concentration(residuals_, freedom_.sum());
  const auto own = static_cast<double>(amplitudes_.rows());
  return ratio_surprise(std::min(ratio_, 1e12), {2 * squares / own, 8 * cubes / (own * own)},
                        leverage_ * std::max(2 * squares, scatter_) + kCurveVariance);
}

double Line::likelihood(double position, const Positions& others) const {
  const MatrixXd probes = weights_.matrix().asDiagonal() * design(position, others).basis;
  return (probes.transpose() * spectrum_->coefficients().middleRows(first_, sines_.size()))
      .squaredNorm();
}

double Line::roughness() const {
  const Index count = sines_.size();
  const ArrayXd along =
      (residuals_ * amplitudes_.transpose()).rowwise().squaredNorm() / amplitudes_.squaredNorm();
  const ArrayXd offset = ArrayXd::LinSpaced(count, 0, static_cast<double>(count - 1)) +
                         static_cast<double>(first_) - position_;
  const ArrayXd near = (offset.abs() < 6).cast<double>();
  return std::max(
      {along.sum() / freedom_.sum(), (near * along).sum() / (near * freedom_).sum(), 0.01});
}

}  // namespace spherecast::seasons
