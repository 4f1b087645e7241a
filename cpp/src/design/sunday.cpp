#include "design/sunday.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "design/civil.hpp"
#include "sphere/geometry.hpp"
#include "support/eigen.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// Conventions. The weights fall by 1 / e in a month within the year, and by half with each year.
constexpr double kWeeksRemembered = 4;
constexpr double kYearlyDiscount = 0.5;
constexpr Index kWeeksRead = 165;
constexpr Index kDirections = 4;
constexpr Index kSampledDays = 101;

double weight_at(Index weeks) {
  const double year = kDaysInYear / real(kWeek);
  const double years = std::round(real(weeks) / year);
  return kEpsilon + std::pow(kYearlyDiscount, years) *
                        std::exp(-std::abs(real(weeks) - years * year) / kWeeksRemembered);
}

/// That of a day so many `weeks` away.
double weight_of(Index weeks) {
  static const Vector near =
      Vector::NullaryExpr(kWeeksRead + 1, [](Index i) { return weight_at(i); });
  return weeks <= kWeeksRead ? near[weeks] : weight_at(weeks);
}

}  // namespace

SundayContrast::SundayContrast(const Sources& sources, const std::vector<Index>& unusual)
    : sources_(sources), rows_a_day_(1 / sources.known.row_length()), is_usual_(sources.observed) {
  for (Index row = 0; row < sources.observed; ++row) {
    const Index day = day_of(sources.known.dates.starts[row]);
    is_usual_[row] = static_cast<char>(!is_gap(sources.series, row) &&
                                       !std::binary_search(unusual.begin(), unusual.end(), day));
  }
  const Index span = std::min(sources.tuned, rounded(kDaysInYear / sources.known.row_length()));
  Matrix sample(std::min(kSampledDays, span), sources.series.cols());
  for (Index i = 0; i < sample.rows(); ++i) {
    sample.row(i) = contrast(sources.tuned - 1 - i * span / sample.rows(), sources.tuned);
  }
  // Both products have the same eigenvalues, and the smaller is quicker.
  const bool is_wide = sample.cols() > sample.rows();
  const Eigensystem solver = symmetric_eigensystem(is_wide ? Matrix(sample * sample.transpose())
                                                           : Matrix(sample.transpose() * sample));
  const Vector& sizes = solver.values;
  const double least = std::max(1e-8 * sizes.maxCoeff(), kLeastSquaredDistance);
  const Index count = std::min(kDirections, (sizes.array() > least).count());
  directions_ = solver.vectors.rightCols(count).transpose();
  if (is_wide) directions_ *= sample;
  directions_.rowwise().normalize();
}

const Point& SundayContrast::scores(Index row) {
  const auto [place, is_new] = scores_.try_emplace(row);
  if (is_new) place->second = contrast(row, sources_.observed) * directions_.transpose();
  return place->second;
}

Point SundayContrast::contrast(Index row, Index end) const {
  const Vector& starts = sources_.known.dates.starts;
  const Index to_sunday = kSunday - weekday_of(day_of(starts[row]));
  Point sum = Point::Zero(sources_.series.cols());
  if (to_sunday == 0) return sum;
  // Far ahead, the weeks to read are still the last that were observed.
  const Index ahead = std::max<Index>(0, day_of(starts[row] - starts[end - 1]) / kWeek);
  double total = 0;
  for (Index weeks = -kWeeksRead - ahead; weeks <= kWeeksRead - ahead; ++weeks) {
    const Index same = weeks == 0 ? -1 : row_after(row, weeks * kWeek, end);
    if (same < 0) continue;
    const double weight = weight_of(std::abs(weeks));
    for (const Index days : {to_sunday, to_sunday - kWeek}) {
      const Index sunday = row_after(same, days, end);
      if (sunday < 0) continue;
      sum += weight * (sources_.series.row(sunday) - sources_.series.row(same));
      total += weight;
    }
  }
  return total > 0 ? sum / total : sum;
}

Index SundayContrast::row_after(Index row, Index days, Index end) const {
  const Vector& starts = sources_.known.dates.starts;
  const double time = starts[row] + real(days);
  if (time < starts[0] - kInstant || time > starts[end - 1] + kInstant) return -1;
  const auto is_at = [&](Index i) {
    return i >= 0 && i < end && std::abs(starts[i] - time) < kInstant;
  };
  Index found = row + static_cast<Index>(real(days) * rows_a_day_);
  if (!is_at(found)) {
    // Not std::lower_bound: the starts step back each autumn, which at worst loses a row here.
    found = 0;
    for (Index last = end; found < last;) {
      const Index middle = (found + last) / 2;
      if (starts[middle] < time - kInstant) {
        found = middle + 1;
      } else {
        last = middle;
      }
    }
  }
  return is_at(found) && is_usual_[found] != 0 ? found : -1;
}

}  // namespace spherecast::detail
