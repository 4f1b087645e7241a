// One sinusoid, measured against the noise at the frequencies around it.
#pragma once

#include <vector>

#include "seasons/spectrum.hpp"

namespace spherecast::seasons {

using Positions = std::vector<double>;

/// Generalised least squares for a line, on the rows of a spectrum near it.
///
/// The noise is whatever the lines leave in those rows. Its logarithm is a low polynomial in log
/// frequency, which covers white noise, random walks, trends and broad humps alike.
class Line {
 public:
  /// `others` are lines that are no part of the noise. The spectrum must outlive this object.
  Line(const Spectrum& spectrum, double position, const Positions& others);

  [[nodiscard]] double position() const { return position_; }

  /// The line's power over that of noise alone; 0 if there are too few rows to tell.
  [[nodiscard]] double ratio() const { return ratio_; }

  /// The line's power beyond that of the noise, in the spectrum's units.
  [[nodiscard]] double excess() const { return excess_; }

  /// -log of the chance that noise alone gives such a ratio.
  [[nodiscard]] double surprise() const;

  /// Twice the log-likelihood, up to a constant, with this line at `position` among `others`.
  [[nodiscard]] double likelihood(double position, const Positions& others) const;

  /// The noise in the line's own direction, as a multiple of the mean over all directions. A line
  /// that wanders leaves power in the nearest rows, which counts as well.
  [[nodiscard]] double roughness() const;

 private:
  struct Design {
    Eigen::MatrixXd basis;  // Orthonormal. The line's own columns come last.
    Index own = 0;
  };

  [[nodiscard]] Design design(double position, const Positions& others) const;
  void fit(const Positions& others);
  void fit_noise(const Positions& others);

  const Spectrum* spectrum_;
  double position_;
  Index first_ = 0;
  Eigen::ArrayXd sines_;  // Of pi j / 2T, for each row j.
  Eigen::ArrayXd cosines_;
  Eigen::ArrayXd weights_;  // 1 / the standard deviation of the noise.
  Eigen::ArrayXd freedom_;  // The share of each row that the lines leave to the noise.
  Eigen::ArrayXd focus_;    // Each row's share of this line.
  Eigen::MatrixXd amplitudes_;
  Eigen::MatrixXd residuals_;
  double ratio_ = 0;
  double excess_ = 0;
  double scatter_ = 0;   // The variance of a row's power about the fitted noise.
  double leverage_ = 0;  // The variance of the fitted noise at the line, per unit of scatter.
};

}  // namespace spherecast::seasons
