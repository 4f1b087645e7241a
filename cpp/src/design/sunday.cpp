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

double weight_of(Index weeks) {
  const double year = kDaysInYear / real(kWeek);
  const double years = std::round(real(weeks) / year);
  return std::pow(kYearlyDiscount, std::abs(years)) *
         std::exp(-std::abs(real(weeks) - years * year) / kWeeksRemembered);
}

}  // namespace

SundayContrast::SundayContrast(const Sources& sources, std::set<Index> unusual)
    : sources_(sources), unusual_(std::move(unusual)) {
  const Index span = std::min(sources.tuned, rounded(kDaysInYear / sources.known.row_length()));
  Matrix sample(std::min(kSampledDays, span), sources.series.cols());
  for (Index i = 0; i < sample.rows(); ++i) {
    sample.row(i) = contrast(sources.tuned - 1 - i * span / sample.rows(), sources.tuned);
  }
  const Eigensystem solver = symmetric_eigensystem(sample * sample.transpose());
  const Vector& sizes = solver.values;
  const double least = std::max(1e-8 * sizes.maxCoeff(), kLeastSquaredDistance);
  const Index count = std::min(kDirections, (sizes.array() > least).count());
  directions_ = solver.vectors.rightCols(count).transpose() * sample;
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
    const double time = starts[row] + real(weeks * kWeek);
    const Index same = weeks == 0 ? -1 : row_at(time, end);
    if (same < 0) continue;
    for (const Index days : {to_sunday, to_sunday - kWeek}) {
      const Index sunday = row_at(time + real(days), end);
      if (sunday < 0) continue;
      const double weight = weight_of(weeks) + kEpsilon;
      sum += weight * (sources_.series.row(sunday) - sources_.series.row(same));
      total += weight;
    }
  }
  return total > 0 ? sum / total : sum;
}

Index SundayContrast::row_at(double time, Index end) const {
  const auto starts = sources_.known.dates.starts.head(end);
  // Not std::lower_bound: the starts step back each autumn, which at worst loses a row here.
  Index row = 0;
  for (Index last = end; row < last;) {
    const Index middle = (row + last) / 2;
    if (starts[middle] < time - kInstant) {
      row = middle + 1;
    } else {
      last = middle;
    }
  }
  const bool found = row < end && starts[row] < time + kInstant;
  return found && !is_gap(sources_.series, row) && unusual_.count(day_of(time)) == 0 ? row : -1;
}

}  // namespace spherecast::detail
