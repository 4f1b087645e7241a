#include "design/clock.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "design/civil.hpp"
#include "design/fourier.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

constexpr double kLargestChange = 2.0 / 24 + kInstant;

// A day's rounding is some 1e-12, which a step of a second magnifies to this.
constexpr double kStepTolerance = 1e-4;

bool is_whole(double value) { return std::abs(value - std::round(value)) < kStepTolerance; }

}  // namespace

Clock::Clock(const Dates& dates, Vector offsets) : offsets_(std::move(offsets)) {
  if (dates.starts.size() == 0) return;
  step_ = dates.ends[0] - dates.starts[0];
  if (step_ > kLargestChange) return;
  Index shift = 0;
  for (Index row = 1; row < dates.starts.size(); ++row) {
    const double jump = dates.starts[row] - dates.starts[row - 1] - step_;
    if (std::abs(jump) < kStepTolerance * step_ || !is_whole(jump / step_)) continue;
    shift += rounded(jump / step_);
    // Rows that skip nights or lunch hours count their own steps.
    if (std::abs(real(shift) * step_) > kLargestChange) {
      shifts_.clear();
      return;
    }
    shifts_[row] = shift;
  }
}

Index Clock::shift_at(Index row) const {
  const auto after = shifts_.upper_bound(row);
  return after == shifts_.begin() ? 0 : std::prev(after)->second;
}

Matrix Clock::fourier_terms(const std::vector<Season>& seasons, Index first, Index count) const {
  Matrix terms(count, fourier_term_count(seasons));
  write_terms(seasons, first, terms);
  return terms;
}

Matrix Clock::fourier_terms(const std::vector<Season>& seasons, Index origin,
                            const std::vector<Index>& steps) const {
  Matrix terms(length_of(steps), fourier_term_count(seasons));
  for (Index i = 0; i < terms.rows(); ++i) {
    write_terms(seasons, origin + steps[i], terms.middleRows(i, 1));
  }
  return terms;
}

void Clock::write_terms(const std::vector<Season>& seasons, Index first,
                        Eigen::Ref<Matrix> terms) const {
  const Index count = terms.rows();
  write_fourier_terms(seasons, real(first), terms);
  for (Index row = first; row < std::min(first + count, offsets_.size()); ++row) {
    if (offsets_[row] == 0) continue;
    write_fourier_terms(seasons, real(row) + offsets_[row], terms.middleRows(row - first, 1));
  }
  if (!changes()) return;
  Index column = 0;
  for (const Season& season : seasons) {
    const double days = season.period * step_;
    const bool civil = is_whole(real(kWeek) / days) || is_whole(1 / days);
    for (Index row = first; civil && days < real(kWeek + 1) && row < first + count;) {
      const auto next = shifts_.upper_bound(row);
      const Index end =
          std::min(first + count, next == shifts_.end() ? first + count : next->first);
      write_fourier_terms({season}, real(row + shift_at(row)),
                          terms.block(row - first, column, end - row, 2 * season.harmonics));
      row = end;
    }
    column += 2 * season.harmonics;
  }
}

Matrix Clock::in_local_time(const Matrix& series) const {
  Matrix local = Matrix::Constant(series.rows(), series.cols(), kNaN);
  for (Index row = 0; row < series.rows(); ++row) {
    const Index place = row + shift_at(row);
    if (place >= 0 && place < local.rows()) local.row(place) = series.row(row);
  }
  return local;
}

}  // namespace spherecast::detail
