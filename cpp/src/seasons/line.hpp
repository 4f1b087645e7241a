// One sinusoid, measured against the noise at the frequencies around it.
#pragma once

#include <vector>

#include "seasons/spectrum.hpp"

namespace spherecast::detail::seasons {

using Positions = std::vector<double>;

/// Generalised least squares for a line, on the rows of a spectrum near it.
///
/// The noise is whatever the lines leave in those rows. Its logarithm is a straight line or a
/// parabola in frequency, which covers white noise, random walks, trends and broad humps alike.
class Line {
 public:
  /// Rows on either side of a line that describe its noise. Empirical; see line.cpp.
  static constexpr int kReach = 32;

  /// `harmonics` are the other lines of the same season and `nuisance` are unrelated lines; neither
  /// counts as noise. The spectrum must outlive this object.
  Line(const Spectrum& spectrum, double position, const Positions& harmonics,
       const Positions& nuisance);

  /// The line's power over that of noise alone; 0 if there are too few rows to tell.
  [[nodiscard]] double ratio() const { return ratio_; }

  /// The line's power beyond that of the noise, in the spectrum's units.
  [[nodiscard]] double excess() const { return excess_; }

  /// The relative variance of the fitted noise at the line, were the noise in one direction.
  [[nodiscard]] double uncertainty() const { return 2 * noise_leverage_; }

  /// -log of the chance that noise alone gives such a ratio.
  [[nodiscard]] double neg_log_p() const;

  /// Twice the log-likelihood, up to a constant, with the season's frequencies times `stretch`.
  [[nodiscard]] double likelihood(double stretch) const;

  /// What `likelihood` must be divided by to follow chi-squared: the share of the noise in the
  /// line's own direction, and more if the line wanders.
  [[nodiscard]] double dispersion() const;

 private:
  static constexpr int kMostRows = 2 * kReach + 2;
  static constexpr int kMostHalf = kReach + 1;

  // A number for each row: the even rows of the spectrum first, then the odd ones.
  using Rows = Eigen::Array<double, Eigen::Dynamic, 1, 0, kMostRows, 1>;

  // Orthonormal weighted regressors for the rows of one parity. The line's own comes last.
  struct Basis {
    Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, kMostHalf, kMostHalf> columns;
    Index size = 0;
    bool has_line = false;
  };

  struct Half {
    Index first;
    Index count;
  };

  [[nodiscard]] static Rows power_of(const Matrix& rows);
  [[nodiscard]] Rows nearby() const;  // 1 for the rows beside the line, else 0.
  [[nodiscard]] Half half(Index parity) const;
  [[nodiscard]] Basis basis(Index parity, double stretch) const;
  void choose_rows();
  void fit_lines();
  void fit_noise();

  const Spectrum* spectrum_;
  double position_;
  Positions harmonics_;
  Positions nuisance_;

  Index evens_ = 0;
  Rows places_;  // Each row's position j.
  Rows sines_;   // Of pi j / 2T.
  Rows cosines_;
  Matrix data_;  // d x rows.

  Rows weights_;        // 1 / the standard deviation of the noise.
  Rows freedom_;        // The share of each row that the lines leave to the noise.
  Rows line_leverage_;  // The share of each row that this line takes.
  Matrix amplitudes_;   // 2 x d.
  Matrix residuals_;    // d x rows.

  double ratio_ = 0;
  double excess_ = 0;
  double scatter_ = 0;         // The variance of a row's power about the fitted noise.
  double noise_leverage_ = 0;  // The variance of the fitted noise at the line, per unit of scatter.
};

}  // namespace spherecast::detail::seasons
