#include "seasons/scene.hpp"

#include <algorithm>
#include <cmath>

#include "seasons/peaks.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail::seasons {
namespace {

constexpr std::size_t kPeaks = 12;

// The prominence of a line that would spoil the estimate of the noise around its neighbours.
constexpr double kTowering = 25;

// The ripples on the flank of a taller line are no lines.
bool is_summit(const Spectrum& spectrum, double position, double height) {
  const auto offsets = {-4, -3, -2, 2, 3, 4};
  return std::none_of(offsets.begin(), offsets.end(), [&](double offset) {
    return spectrum.prominence(std::min(position + offset, spectrum.nyquist())) > height;
  });
}

}  // namespace

Scene::Scene(const Spectrum& spectrum, const Findings& findings)
    : spectrum_(&spectrum), findings_(&findings), known_(findings.lines()) {
  const auto height = [&](double position) { return spectrum.prominence(position); };
  const double last = spectrum.nyquist() - 1;
  for (const Peak& peak : highest_peaks(height, kFewCycles, last, kPeaks, spectrum.execution())) {
    peaks_.push_back(peak.position);
    if (peak.height > kTowering && is_summit(spectrum, peak.position, peak.height)) {
      known_.push_back(peak.position);
    }
  }
}

Line Scene::line(double period, Index harmonic, bool alone) const {
  const double spacing = spectrum_->position_of(period);
  const Index reach = alone ? 0 : rounded_up(Line::kReach / spacing);
  const Index first = std::max<Index>(1, harmonic - reach);
  const Index last = std::min(harmonics_of(period), harmonic + reach);
  Positions siblings;
  for (Index h = first; h <= last; ++h) siblings.push_back(real(h) * spacing);
  Positions strangers;
  for (const double line : known_) {
    const double nearest = std::clamp(std::round(line / spacing), real(first), real(last));
    if (std::abs(line - nearest * spacing) > kResolution) strangers.push_back(line);
  }
  return {*spectrum_, real(harmonic) * spacing, siblings, strangers};
}

}  // namespace spherecast::detail::seasons
