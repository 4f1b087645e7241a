#include "seasons/local_spectrum.hpp"

#include <algorithm>
#include <cmath>

#include "seasons/peaks.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail::seasons {
namespace {

// Empirical: set with the series of docs/seasons.md in view, by no recorded search.
constexpr std::size_t kPeaks = 12;

// The prominence of a line that would spoil the estimate of the noise around its neighbours.
constexpr double kDominantProminence = 25;

// The side lobes of a taller line, two to four positions from it, are no lines.
bool is_main_lobe(const Spectrum& spectrum, double position, double height) {
  const auto offsets = {-4, -3, -2, 2, 3, 4};
  return std::none_of(offsets.begin(), offsets.end(), [&](double offset) {
    return spectrum.prominence(std::min(position + offset, spectrum.nyquist())) > height;
  });
}

}  // namespace

LocalSpectrum::LocalSpectrum(const Spectrum& spectrum, const FoundSeasons& found)
    : spectrum_(&spectrum), found_(&found), known_(found.lines()) {
  const auto height = [&](double position) { return spectrum.prominence(position); };
  const double last = spectrum.nyquist() - 1;
  for (const Peak& peak : highest_peaks(height, kFewCycles, last, kPeaks, spectrum.execution())) {
    peaks_.push_back(peak.position);
    if (peak.height > kDominantProminence && is_main_lobe(spectrum, peak.position, peak.height)) {
      known_.push_back(peak.position);
    }
  }
}

Line LocalSpectrum::line(double period, Index harmonic, bool alone) const {
  const double spacing = spectrum_->position_of(period);
  const Index reach = alone ? 0 : rounded_up(Line::kReach / spacing);
  const Index first = std::max<Index>(1, harmonic - reach);
  const Index last = std::min(harmonics_of(period), harmonic + reach);
  Positions harmonics;
  for (Index h = first; h <= last; ++h) harmonics.push_back(real(h) * spacing);
  Positions nuisance;
  for (const double line : known_) {
    const double nearest = std::clamp(std::round(line / spacing), real(first), real(last));
    if (std::abs(line - nearest * spacing) > kResolution) nuisance.push_back(line);
  }
  return {*spectrum_, real(harmonic) * spacing, harmonics, nuisance};
}

}  // namespace spherecast::detail::seasons
