#include "seasons/line.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <complex>
#include <utility>

#include "seasons/tails.hpp"
#include "support/numbers.hpp"
#include "support/products.hpp"

namespace spherecast::detail::seasons {
namespace {

constexpr double kNarrowest = 24;  // Near the ends of the spectrum, the rows lie to one side.
constexpr double kNearby = 6;
constexpr double kLeastFreedom = 2.5;
constexpr double kLoudestRow = 8;  // A row counts for no more than this times the noise.

constexpr double kTallestHump = 8;

// A parabola needs rows to spare, and some of them below the line.
constexpr double kCurvedFreedom = 16;
constexpr double kCurvedPosition = 9;

// However many columns agree, the noise curve is only a model. This is its least relative variance.
constexpr double kCurveVariance = 0.01;

// The sums of the squared and cubed shares of the noise along its principal directions, from
// unbiased estimates of the traces of the powers of a Wishart matrix with n degrees of freedom.
std::pair<double, double> concentration(const Matrix& residuals, double n,
                                        const Execution& execution) {
  if (n < 6) return {1, 1};
  const Matrix wide =
      residuals.rows() < residuals.cols() ? residuals : Matrix(residuals.transpose());
  Matrix gram = products(wide, wide, execution);
  if (gram.trace() <= 0) return {1, 1};
  gram *= n / gram.trace();
  const double second = gram.squaredNorm();
  const double third = products(gram, gram, execution).cwiseProduct(gram).sum();
  const double squares = std::clamp((second - n) / ((n - 1) * (n + 2)), 0.01, 1.0);
  const double cubes = n * (third - 3 * second + 2 * n) / ((n - 1) * (n - 2) * (n + 2) * (n + 4));
  return {squares, std::clamp(cubes, squares * squares, squares * std::sqrt(squares))};
}

}  // namespace

Line::Line(const Spectrum& spectrum, double position, const Positions& siblings,
           const Positions& strangers)
    : spectrum_(&spectrum), position_(position) {
  choose_rows();
  const double low = places_.minCoeff() - 3;
  const double high = places_.maxCoeff() + 3;
  const auto is_near = [&](double line) {
    return line > low && line < high && std::abs(line - position) > 0.5;
  };
  std::copy_if(siblings.begin(), siblings.end(), std::back_inserter(siblings_), is_near);
  std::copy_if(strangers.begin(), strangers.end(), std::back_inserter(strangers_), is_near);
  if (low < 5) strangers_.push_back(0);  // The straight trend.

  fit_lines();
  if (focus_.sum() < 0.5 || freedom_.sum() < kLeastFreedom) return;
  // The background is a poor first guess where the noise is steep.
  for (int round = position < kNarrowest ? 0 : 1; round < 2; ++round) {
    fit_noise();
    fit_lines();
  }
  ratio_ = amplitudes_.squaredNorm() / focus_.sum();
  excess_ =
      std::max(0.0, ratio_ - 1) * focus_.sum() * focus_.sum() / (focus_ * weights_.square()).sum();
}

void Line::choose_rows() {
  const double high = std::min(spectrum_->nyquist() - 1,
                               std::max(kNarrowest, std::min(3 * position_, position_ + kReach)));
  const double low = position_ < kCurvedPosition ? 1 : std::max(position_ / 4, position_ - kReach);
  const Index first = rounded(std::max(1.0, std::min(low, high - kNarrowest)));
  const Index count = rounded(high) - first + 1;
  evens_ = (count + 1 - first % 2) / 2;

  const Eigen::MatrixXd& coefficients = spectrum_->coefficients();
  data_.resize(coefficients.cols(), count);
  for (Rows* rows : {&places_, &sines_, &cosines_, &weights_, &freedom_, &focus_}) {
    rows->resize(count);
  }
  const double angle = kPi / (2 * spectrum_->nyquist());
  const std::complex<double> step = std::polar(1.0, angle);
  std::complex<double> phase = std::polar(1.0, angle * real(first));
  for (Index j = first; j < first + count; ++j, phase *= step) {
    const Index i = (j - first) / 2 + (j % 2) * evens_;
    places_(i) = real(j);
    sines_(i) = phase.imag();
    cosines_(i) = phase.real();
    weights_(i) = spectrum_->background()(j);
    data_.col(i) = coefficients.row(j).transpose();
  }
  weights_ = weights_.rsqrt();
}

Line::Rows Line::power_of(const Matrix& rows) {
  Rows power = Rows::Zero(rows.cols());
  for (const auto axis : rows.rowwise()) power += axis.transpose().array().square();
  return power;
}

Line::Rows Line::nearby() const { return ((places_ - position_).abs() < kNearby).cast<double>(); }

Line::Half Line::half(Index parity) const {
  return parity == 0 ? Half{0, evens_} : Half{evens_, places_.size() - evens_};
}

// About the middle of the series, a cosine of frequency w falls on the even rows and a sine on the
// odd ones, each in proportion to cos(w_j / 2) / (cos w_j - cos w). At w = 0 the sine is a ramp.
Line::Basis Line::basis(Index parity, double stretch) const {
  const Half rows = half(parity);
  const auto sines = sines_.segment(rows.first, rows.count);
  const auto cosines = cosines_.segment(rows.first, rows.count);
  const double nyquist = spectrum_->nyquist();
  Basis basis;
  basis.columns.resize(rows.count, kMostHalf);

  const auto add = [&](double position) {
    // A line at either end of the spectrum is one wave, not two.
    if (position == 0 && parity == 0) return false;
    if (std::abs(position - nyquist) < 1e-3 && parity == spectrum_->size() % 2) return false;
    if (basis.size == rows.count) return false;
    if (std::abs(position - std::round(position)) < 1e-6) position = std::round(position) - 1e-6;

    const double sine = std::sin(kPi * position / (2 * nyquist));
    const double cosine = std::cos(kPi * position / (2 * nyquist));
    auto column = basis.columns.col(basis.size);
    column = weights_.segment(rows.first, rows.count) * cosines /
             ((sine * cosines).square() - (cosine * sines).square());
    const double before = column.squaredNorm();
    for (Index k = 0; k < basis.size; ++k) {
      column -= basis.columns.col(k).dot(column) * basis.columns.col(k);
    }
    const double after = column.squaredNorm();
    if (after < 1e-8 * before) return false;
    column *= 1 / std::sqrt(after);
    ++basis.size;
    return true;
  };
  for (const double stranger : strangers_) add(stranger);
  for (const double sibling : siblings_) add(stretch * sibling);
  basis.has_line = add(stretch * position_);
  return basis;
}

void Line::fit_lines() {
  residuals_ = data_ * weights_.matrix().asDiagonal();
  amplitudes_.setZero(2, data_.rows());
  freedom_.setOnes();
  focus_.setZero();
  for (const Index parity : {0, 1}) {
    const Half rows = half(parity);
    const Basis lines = basis(parity, 1);
    for (Index k = 0; k < lines.size; ++k) {
      const auto column = lines.columns.col(k);
      const bool is_own = lines.has_line && k == lines.size - 1;
      for (Index axis = 0; axis < data_.rows(); ++axis) {
        auto residual = residuals_.row(axis).segment(rows.first, rows.count).transpose();
        const double amplitude = column.dot(residual);
        residual -= amplitude * column;
        if (is_own) amplitudes_(parity, axis) = amplitude;
      }
      freedom_.segment(rows.first, rows.count) -= column.array().square();
      if (is_own) focus_.segment(rows.first, rows.count) = column.array().square();
    }
  }
  freedom_ = freedom_.max(1e-9);
}

// Restricted maximum likelihood by Fisher scoring, started from least squares on the logarithms.
void Line::fit_noise() {
  const bool curved = position_ >= kCurvedPosition && freedom_.sum() >= kCurvedFreedom;
  const Rows relative_place = places_ / position_;
  const Rows x = relative_place.log() + (curved ? 1.0 : 0.0) * (relative_place - 1);
  const Rows bend = (curved ? 1.0 : 0.0) * x.square();
  const auto moments = [&](const Rows& values) {
    return Eigen::Vector3d(values.sum(), (values * x).sum(), (values * bend).sum());
  };
  Eigen::Matrix3d information;
  information << moments(freedom_), moments(freedom_ * x), moments(freedom_ * bend);
  if (!curved) information(2, 2) = 1;
  const Eigen::Matrix3d covariance = information.inverse();
  const auto smooth = [&](const Rows& values) -> Rows {
    const Eigen::Vector3d terms = covariance * moments(freedom_ * values);
    return terms(0) + terms(1) * x + terms(2) * bend;
  };

  const Rows power = power_of(residuals_) / (freedom_ * weights_.square()) + spectrum_->floor();
  Rows precision = (-smooth(power.log())).exp();
  Rows surplus;
  for (int step = 0; step < 4; ++step) {
    surplus = (power * precision).min(kLoudestRow) - 1;
    const Rows change = smooth(surplus).min(1.5).max(-1.5);
    precision *= (4 - change).square() / (4 + change).square();  // Nearly exp(-change), and faster.
  }
  weights_ = precision.min(1 / spectrum_->floor()).sqrt();

  const Eigen::Vector3d centre = moments(focus_) / focus_.sum();
  leverage_ = centre.dot(covariance * centre);
  scatter_ = (freedom_ * surplus.square()).sum() / (freedom_.sum() - 2);
}

double Line::surprise() const {
  if (ratio_ < 1.3) return ratio_;  // Unremarkable in any number of directions.
  const auto [squares, cubes] = concentration(residuals_, freedom_.sum(), spectrum_->execution());
  const double waves = focus_.sum();
  // A hump too sharp for the curve shows as nearby rows that exceed it by more than chance.
  const double chance = std::sqrt(2 * squares / (nearby() * freedom_).sum());
  const double hump = std::clamp(
      (nearby() * power_of(residuals_)).sum() / (nearby() * freedom_).sum() - chance, 1.0, 2.0);
  // A line that towers over the hump is a season that wanders, and the hump is its own.
  const double ratio = ratio_ - std::min(ratio_, kTallestHump) * (1 - 1 / hump);
  return ratio_surprise(std::min(ratio, 1e12), {2 * squares / waves, 8 * cubes / (waves * waves)},
                        leverage_ * std::max(2 * squares, scatter_) + kCurveVariance);
}

double Line::likelihood(double stretch) const {
  double sum = 0;
  for (const Index parity : {0, 1}) {
    const Half rows = half(parity);
    Basis lines = basis(parity, stretch);
    for (Index k = 0; k < lines.size; ++k) {
      auto probe = lines.columns.col(k);
      probe.array() *= weights_.segment(rows.first, rows.count);
      sum += data_.middleCols(rows.first, rows.count).lazyProduct(probe).squaredNorm();
    }
  }
  return sum;
}

// A wandering phase leaves power in the nearest rows, and several times as much in the tilt that
// a change of period would absorb.
double Line::roughness() const {
  constexpr double kTilt = 8;
  const Matrix scores = amplitudes_.lazyProduct(residuals_) / amplitudes_.norm();
  const Rows along = power_of(scores);
  const double everywhere = along.sum() / freedom_.sum();
  const double near = (nearby() * along).sum() / (nearby() * freedom_).sum();
  return std::max(0.01, everywhere + kTilt * std::max(0.0, near - everywhere));
}

}  // namespace spherecast::detail::seasons
