// The cosine transform of a series, in which a season is a row of narrow lines on smooth noise.
//
// Cosines leave the rows of a random walk or a persistent autoregression nearly independent, where
// Fourier's waves would smear the jump between the two ends of the series over all frequencies.
#pragma once

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail::seasons {

/// Lines that lie closer than this are one line. Empirical, as those in spectrum.cpp; so is the
/// next.
inline constexpr double kResolution = 1.5;

/// Below this position, six cycles, a trend or a season's own harmonics bend the background.
inline constexpr double kFewCycles = 12;

/// The harmonics of `period` that rows can show.
inline Index harmonics_of(double period) { return static_cast<Index>(period / 2); }

/// Frequency is measured by *position*: half cycles in the series, so 2 T / period, from 0 to T.
class Spectrum {
 public:
  /// `execution` must outlive this object.
  explicit Spectrum(const Execution& execution) : execution_(&execution) {}

  /// Replaces the contents by the transform of `values` (T x d).
  void transform(const Eigen::MatrixXd& values);

  /// Shrinks the noisiest directions, which may hide a season in the others. Returns false, and
  /// changes nothing, if no direction stands out.
  bool whiten();

  /// T x d: the cosine transform of each column.
  [[nodiscard]] const Eigen::MatrixXd& coefficients() const { return coefficients_; }

  /// The squared norm of each row, and its running median, a rough guide to the noise.
  [[nodiscard]] const Vector& power() const { return power_; }
  [[nodiscard]] const Vector& background() const { return background_; }

  /// Power that cannot be told from rounding error.
  [[nodiscard]] double floor() const { return floor_; }

  [[nodiscard]] const Execution& execution() const { return *execution_; }
  [[nodiscard]] Index size() const { return coefficients_.rows(); }
  [[nodiscard]] double nyquist() const { return real(size()); }
  [[nodiscard]] double position_of(double period) const { return 2 * nyquist() / period; }
  [[nodiscard]] double period_at(double position) const { return 2 * nyquist() / position; }

  /// A quick estimate of a line's power, from the four nearest rows.
  [[nodiscard]] double line_power(double position) const;

  /// That power over the background.
  [[nodiscard]] double prominence(double position) const;

  /// The prominence as a rough z-score.
  [[nodiscard]] double score(double position) const;

  /// The whole period, up to `longest`, whose harmonics mark the whole spectrum; 0 if none does.
  [[nodiscard]] double cepstral_period(double longest) const;

 private:
  void summarise();

  const Execution* execution_;
  Eigen::MatrixXd coefficients_;
  Vector power_;
  Vector overlap_;  // The inner product of rows j and j + 2.
  Vector background_;
  double floor_ = 0;
  double spread_ = 0;  // The standard deviation of (power / background)^(1/4).
};

}  // namespace spherecast::detail::seasons
