#include "seasons/line.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <complex>
#include <utility>

#include "seasons/tail_probabilities.hpp"
#include "support/numbers.hpp"
#include "support/products.hpp"

namespace spherecast::detail::seasons {
namespace {

// Empirical: set with the series of docs/seasons.md in view, by no recorded search.

// The rows that describe the noise.
constexpr double kNarrowest = 24;      // Near the ends of the spectrum, the rows lie to one side.
constexpr double kLowestRatio = 0.25;  // They span these multiples of the line's position at most.
constexpr double kHighestRatio = 3;
constexpr double kNearby = 6;
constexpr double kLeakage = 3;       // Other lines reach this far into them,
constexpr double kTrendLeakage = 5;  // and a straight trend this far.

// With less of the line in the rows, or fewer degrees of freedom, there is no test.
constexpr double kLeastLeverage = 0.5;
constexpr double kLeastFreedom = 2.5;

// The fit of the noise curve.
constexpr int kScoringSteps = 4;
constexpr double kLargestLogStep = 1.5;
constexpr double kLargestRowRatio = 8;  // A row counts for no more than this times the noise.
constexpr double kCurvedFreedom = 16;   // A parabola needs rows to spare,
constexpr double kCurvedPosition = 9;   // and some of them below the line.

// However many columns agree, the noise curve is only a model. This is its least relative variance.
constexpr double kCurveVariance = 0.01;

// The noise is taken to fill at most 1 / kLeastShare directions, and one where degrees of freedom
// are too few to tell.
constexpr double kLeastShare = 0.01;
constexpr double kWishartFreedom = 6;

// A smaller ratio is unremarkable in any number of directions.
constexpr double kLeastTestedRatio = 1.3;

// A broad peak of the noise discounts a ratio up to kTallestBroadPeak, by a factor up to
// kMostDiscount.
constexpr double kTallestBroadPeak = 8;
constexpr double kMostDiscount = 2;

// These only guard against rounding and overflow.
constexpr double kAtNyquist = 1e-3;
constexpr double kOffPole = 1e-6;
constexpr double kCollinear = 1e-8;
constexpr double kLeastRowFreedom = 1e-9;
constexpr double kLargestRatio = 1e12;

// The sums of the squared and cubed shares of the noise along its principal directions, from
// unbiased estimates of the traces of the powers of a Wishart matrix with n degrees of freedom.
std::pair<double, double> concentration(const Matrix& residuals, double n,
                                        const Execution& execution) {
  if (n < kWishartFreedom) return {1, 1};
  const Matrix wide =
      residuals.rows() < residuals.cols() ? residuals : Matrix(residuals.transpose());
  Matrix gram = products(wide, wide, execution);
  if (gram.trace() <= 0) return {1, 1};
  gram *= n / gram.trace();
  const double second = gram.squaredNorm();
  const double third = products(gram, gram, execution).cwiseProduct(gram).sum();
  const double squares = std::clamp((second - n) / ((n - 1) * (n + 2)), kLeastShare, 1.0);
  const double cubes = n * (third - 3 * second + 2 * n) / ((n - 1) * (n - 2) * (n + 2) * (n + 4));
  return {squares, std::clamp(cubes, squares * squares, squares * std::sqrt(squares))};
}

}  // namespace

Line::Line(const Spectrum& spectrum, double position, const Positions& harmonics,
           const Positions& nuisance)
    : spectrum_(&spectrum), position_(position) {
  choose_rows();
  const double low = places_.minCoeff() - kLeakage;
  const double high = places_.maxCoeff() + kLeakage;
  const auto is_near = [&](double line) {
    return line > low && line < high && std::abs(line - position) > 0.5;
  };
  std::copy_if(harmonics.begin(), harmonics.end(), std::back_inserter(harmonics_), is_near);
  std::copy_if(nuisance.begin(), nuisance.end(), std::back_inserter(nuisance_), is_near);
  if (low < kTrendLeakage) nuisance_.push_back(0);  // The straight trend.

  fit_lines();
  if (line_leverage_.sum() < kLeastLeverage || freedom_.sum() < kLeastFreedom) return;
  // The background is a poor first guess where the noise is steep.
  for (int round = position < kNarrowest ? 0 : 1; round < 2; ++round) {
    fit_noise();
    fit_lines();
  }
  ratio_ = amplitudes_.squaredNorm() / line_leverage_.sum();
  excess_ = std::max(0.0, ratio_ - 1) * line_leverage_.sum() * line_leverage_.sum() /
            (line_leverage_ * weights_.square()).sum();
}

void Line::choose_rows() {
  const double high =
      std::min(spectrum_->nyquist() - 1,
               std::max(kNarrowest, std::min(kHighestRatio * position_, position_ + kReach)));
  const double low =
      position_ < kCurvedPosition ? 1 : std::max(kLowestRatio * position_, position_ - kReach);
  const Index first = rounded(std::max(1.0, std::min(low, high - kNarrowest)));
  const Index count = rounded(high) - first + 1;
  evens_ = (count + 1 - first % 2) / 2;

  const Eigen::MatrixXd& coefficients = spectrum_->coefficients();
  data_.resize(coefficients.cols(), count);
  for (Rows* rows : {&places_, &sines_, &cosines_, &weights_, &freedom_, &line_leverage_}) {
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
    // A line at either end of the spectrum is one sinusoid, not two.
    if (position == 0 && parity == 0) return false;
    if (std::abs(position - nyquist) < kAtNyquist && parity == spectrum_->size() % 2) return false;
    if (basis.size == rows.count) return false;
    if (std::abs(position - std::round(position)) < kOffPole) {
      position = std::round(position) - kOffPole;
    }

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
    if (after < kCollinear * before) return false;
    column *= 1 / std::sqrt(after);
    ++basis.size;
    return true;
  };
  for (const double other : nuisance_) add(other);
  for (const double harmonic : harmonics_) add(stretch * harmonic);
  basis.has_line = add(stretch * position_);
  return basis;
}

void Line::fit_lines() {
  residuals_ = data_.array().rowwise() * weights_.transpose();
  amplitudes_.setZero(2, data_.rows());
  freedom_.setOnes();
  line_leverage_.setZero();
  for (const Index parity : {0, 1}) {
    const Half rows = half(parity);
    const Basis lines = basis(parity, 1);
    if (lines.size == 0) continue;
    const auto columns = lines.columns.leftCols(lines.size);
    auto residuals = residuals_.middleCols(rows.first, rows.count);
    const Matrix amplitudes = products(columns.transpose(), residuals, spectrum_->execution());
    Matrix fitted(residuals.rows(), residuals.cols());
    combine(amplitudes, columns.transpose(), fitted, spectrum_->execution());
    residuals -= fitted;
    for (const auto column : columns.colwise()) {
      freedom_.segment(rows.first, rows.count) -= column.array().square();
    }
    if (lines.has_line) {
      amplitudes_.row(parity) = amplitudes.row(lines.size - 1);
      line_leverage_.segment(rows.first, rows.count) = columns.col(lines.size - 1).array().square();
    }
  }
  freedom_ = freedom_.max(kLeastRowFreedom);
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
  Rows relative_residual;
  for (int step = 0; step < kScoringSteps; ++step) {
    relative_residual = (power * precision).min(kLargestRowRatio) - 1;
    const Rows change = smooth(relative_residual).min(kLargestLogStep).max(-kLargestLogStep);
    precision *= (4 - change).square() / (4 + change).square();  // Nearly exp(-change), and faster.
  }
  weights_ = precision.min(1 / spectrum_->floor()).sqrt();

  const Eigen::Vector3d centre = moments(line_leverage_) / line_leverage_.sum();
  noise_leverage_ = centre.dot(covariance * centre);
  scatter_ = (freedom_ * relative_residual.square()).sum() / (freedom_.sum() - 2);
}

double Line::neg_log_p() const {
  if (ratio_ < kLeastTestedRatio) return ratio_;
  const auto [squares, cubes] = concentration(residuals_, freedom_.sum(), spectrum_->execution());
  const double sinusoids = line_leverage_.sum();
  // A broad peak too sharp for the curve shows as nearby rows that exceed it by more than chance.
  const double chance = std::sqrt(2 * squares / (nearby() * freedom_).sum());
  const double broad_peak =
      std::clamp((nearby() * power_of(residuals_)).sum() / (nearby() * freedom_).sum() - chance,
                 1.0, kMostDiscount);
  // A line that towers over that peak is a season that wanders, and the peak is its own.
  const double ratio = ratio_ - std::min(ratio_, kTallestBroadPeak) * (1 - 1 / broad_peak);
  return ratio_neg_log_p(std::min(ratio, kLargestRatio),
                         {2 * squares / sinusoids, 8 * cubes / (sinusoids * sinusoids)},
                         noise_leverage_ * std::max(2 * squares, scatter_) + kCurveVariance);
}

double Line::likelihood(double stretch) const {
  double sum = 0;
  for (const Index parity : {0, 1}) {
    const Half rows = half(parity);
    Basis lines = basis(parity, stretch);
    auto probes = lines.columns.leftCols(lines.size);
    probes.array().colwise() *= weights_.segment(rows.first, rows.count);
    sum += products(probes.transpose(), data_.middleCols(rows.first, rows.count),
                    spectrum_->execution())
               .squaredNorm();
  }
  return sum;
}

// A wandering phase leaves power in the nearest rows, and several times as much in the tilt that
// a change of period would absorb.
double Line::dispersion() const {
  constexpr double kTilt = 8;  // Empirical, as those above.
  const Matrix scores = amplitudes_.lazyProduct(residuals_) / amplitudes_.norm();
  const Rows along = power_of(scores);
  const double everywhere = along.sum() / freedom_.sum();
  const double near = (nearby() * along).sum() / (nearby() * freedom_).sum();
  return std::max(kLeastShare, everywhere + kTilt * std::max(0.0, near - everywhere));
}

}  // namespace spherecast::detail::seasons
