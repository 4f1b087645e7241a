#include "structural_breaks/shift_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "design/fourier.hpp"
#include "regression/harmonics.hpp"
#include "sphere/series.hpp"
#include "support/eigen.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"
#include "support/random.hpp"

namespace spherecast::detail::breaks {
namespace {

// All of these are conventions.

// A shift that falls short by this factor is kept for a while, since breaks mask each other.
constexpr double kPendingFactor = 4;

// The search ends after this many windows in a row without a break, or this many in all.
constexpr int kMostMisses = 3;
constexpr int kMostWindows = 20;

// It works along this many directions at most, with kRowsPerDirection rows for each.
constexpr Index kSearchedDirections = 10;
constexpr Index kRowsPerDirection = 5;
constexpr Index kSampledPoints = 400;

// A shift is larger than the usual change from row to row, which a mere bend of a trend is not.
constexpr double kLeastShift = 1.1;

// A shift does not last if half of it is undone within an eighth of the window.
constexpr Index kExcursionsPerWindow = 8;
constexpr double kExcursionOdds = 1.5;

// Jumps that are common are a series' noise, as a wind's are. A shift with kCrowd others of half
// its size must be kDwarfing times the usual drift over one of kStretches equal stretches.
constexpr Index kCrowd = 3;
constexpr double kDwarfing = 3;
constexpr Index kStretches = 12;

// With more cycles than this, a break leaves next to nothing in the season.
constexpr double kManyCycles = 50;

Matrix along_leading_directions(const Matrix& values, const std::vector<Index>& present,
                                const Execution& execution) {
  const Index count = length_of(present);
  const Index most = std::min(kSearchedDirections, count / kRowsPerDirection);
  if (values.cols() - 1 <= most) return values;
  Random random(0);
  Matrix sample(std::min(count, kSampledPoints), values.cols());
  for (Index i = 0; i < sample.rows(); ++i) {
    sample.row(i) = values.row(present[count > kSampledPoints ? random.below(count) : i]);
  }
  const Matrix span = leading_span(sample, most, execution);
  if (span.rows() == 0) return values.leftCols(1);
  Matrix narrowed = Matrix::Zero(values.rows(), span.rows());
  parallel_for(values.rows(), real(span.size()) / 4, execution, [&](Index begin, Index end) {
    add_products(values.middleRows(begin, end - begin), span,
                 narrowed.middleRows(begin, end - begin), execution);
  });
  return narrowed;
}

// A quick guide to where to test: how far the mean after each row lies from the mean before it,
// against the usual, over a few widths. A short one suits a random walk, and a long one noise.
Vector contrasts_of(const Matrix& values, const Execution& execution) {
  const Index rows = values.rows();
  const Matrix medians = running_medians(values);
  Matrix sums = Matrix::Zero(rows + 1, values.cols());
  for (Index t = 0; t < rows; ++t) sums.row(t + 1) = sums.row(t) + medians.row(t);
  Vector highest = Vector::Zero(rows);
  for (const Index width : {2, 6, 18}) {
    poll(execution);
    const Index count = rows + 1 - 2 * width;
    Matrix contrasts =
        sums.topRows(count) - 2 * sums.middleRows(width, count) + sums.bottomRows(count);
    const Point drift = contrasts.colwise().mean();
    contrasts.rowwise() -= drift;
    const Point usual = contrasts.cwiseAbs().colwise().mean();
    contrasts.array().rowwise() /= usual.array() + 0.01 * usual.maxCoeff() + kEpsilon;
    highest.segment(width, count) =
        highest.segment(width, count).cwiseMax(contrasts.rowwise().squaredNorm());
  }
  return highest;
}

}  // namespace

Matrix deseasoned(const Matrix& values, const std::vector<Season>& seasons,
                  const std::vector<Shift>& shifts, const Execution& execution) {
  if (seasons.empty()) return values;
  constexpr double kHighestDegree = 6;
  const Index length = values.rows();
  const auto degree =
      static_cast<Index>(std::clamp(real(length) / longest_period(seasons), 1.0, kHighestDegree));
  Matrix others(length, degree + length_of(shifts));
  for_each_row(length, others.cols(), execution, [&](Index t) {
    const double x = 2 * real(t) / real(length) - 1;
    // Chebyshev's polynomials.
    for (Index j = 0; j < degree; ++j) {
      others(t, j) = j == 0 ? x : 2 * x * others(t, j - 1) - (j == 1 ? 1 : others(t, j - 2));
    }
    for (Index j = 0; j < length_of(shifts); ++j) {
      others(t, degree + j) = t >= shifts[j].row ? 1 : 0;
    }
  });
  Matrix coefficients = fit_harmonics(seasons, values, execution, others);
  coefficients.row(0).setZero();
  return values - evaluate_harmonics(seasons, coefficients, 0, length, execution);
}

Search::Search(const Matrix& tangents, const std::vector<Season>& seasons, double odds,
               const Execution& execution)
    : seasons_(seasons),
      execution_(&execution),
      present_(present_rows(tangents, execution)),
      seasonal_(along_leading_directions(tangents, present_, execution)),
      values_(deseasoned(seasonal_, seasons, {}, execution)),
      needed_(std::log(odds * real(length_of(present_)))),
      unspent_(1 - real(fourier_term_count(seasons)) / real(length_of(present_))) {
  add_shifts();
  drop_crowd();
  confirm();
}

void Search::add_shifts() {
  const std::vector<Index> places = present_;
  const Index count = length_of(places);
  const bool is_long = count > kWindow;
  Vector promise = Vector::Ones(count);
  if (is_long) promise = contrasts_of(values_(places, Eigen::indexing::all), *execution_);
  const auto rule_out = [&](Index place, Index reach) {
    const Index first = std::max<Index>(0, place - reach);
    promise.segment(first, std::min(count, place + reach) - first).setZero();
  };
  for (int tried = 0, misses = 0; tried < kMostWindows && misses < kMostMisses; ++tried) {
    Index place = 0;
    if (promise.maxCoeff(&place) <= 0) return;
    if (examine(places[place])) {
      misses = 0;
    } else {
      ++misses;
      rule_out(place, is_long ? kWindow / 3 : count);
      // A window that has given a break is tested again, and that is no sign of the others.
      const auto is_near = [&](const Shift& shift) {
        return std::abs(shift.row - places[place]) < kWindow / 2;
      };
      if (std::any_of(shifts_.begin(), shifts_.end(), is_near)) --misses;
    }
  }
}

void Search::drop_crowd() {
  if (length_of(shifts_) + length_of(excursions_) <= kCrowd) return;
  const Index length = std::max(kShortestLevel, length_of(present_) / kStretches);
  Matrix means = Matrix::Zero(length_of(present_) / length, values_.cols());
  for (Index i = 0; i < means.rows() * length; ++i) {
    means.row(i / length) += values_.row(present_[i]) / real(length);
    for (const Shift& shift : shifts_) {
      if (present_[i] >= shift.row) means.row(i / length) -= shift.step / real(length);
    }
  }
  const Matrix drifts = changes_of(means);
  std::vector<double> sizes = excursions_;
  for (const Shift& shift : shifts_) sizes.push_back(shift.step.norm());
  const auto is_noise = [&](const Shift& shift) {
    const double size = shift.step.norm();
    const auto rivals = [&](double other) { return 2 * other > size; };
    const double drift =
        drifts.lazyProduct(shift.step.transpose()).norm() / size / std::sqrt(real(drifts.rows()));
    return std::count_if(sizes.begin(), sizes.end(), rivals) > kCrowd && size < kDwarfing * drift;
  };
  shifts_.erase(std::remove_if(shifts_.begin(), shifts_.end(), is_noise), shifts_.end());
}

// Dates each shift again, and drops the weakest until all hold.
void Search::confirm() {
  for (Shift& shift : shifts_) retest(shift);
  const std::vector<Shift> all = shifts_;
  const auto is_undone = [&](const Shift& shift) {
    return std::any_of(all.begin(), all.end(),
                       [&](const Shift& other) { return cancel(shift, other); });
  };
  shifts_.erase(std::remove_if(shifts_.begin(), shifts_.end(), is_undone), shifts_.end());
  const auto is_weaker = [](const Shift& a, const Shift& b) { return a.evidence < b.evidence; };
  while (!shifts_.empty()) {
    const auto weakest = std::min_element(shifts_.begin(), shifts_.end(), is_weaker);
    // A season that was fitted beside a shift flatters it.
    if (unspent_ * weakest->evidence >= needed_) break;
    const Index row = weakest->row;
    shifts_.erase(weakest);
    for (Shift& shift : shifts_) {
      const Window window = window_at(shift.row);
      if (row >= window.first && row < window.first + window.count) retest(shift);
    }
  }
}

Search::Window Search::window_at(Index row) const {
  const Index count = std::min(kWindow, length_of(present_));
  const Index place = std::lower_bound(present_.begin(), present_.end(), row) - present_.begin();
  const Index first = std::clamp<Index>(place - count / 2, 0, length_of(present_) - count);
  return {present_[first], present_[first + count - 1] + 1 - present_[first]};
}

std::vector<Index> Search::known_in(const Window& window, Index except) const {
  std::vector<Index> known;
  for (const Shift& shift : shifts_) {
    const Index place = shift.row - window.first;
    if (shift.row != except && place > 0 && place < window.count) known.push_back(place);
  }
  return known;
}

ShiftTest Search::test_of(const Window& window, Index except) const {
  poll(*execution_);
  return {values_.middleRows(window.first, window.count), known_in(window, except)};
}

// Whether the window around `row` had a further shift, or an excursion, which becomes a gap.
bool Search::examine(Index row) {
  const Window window = window_at(row);
  const ShiftTest test = test_of(window);
  Shift shift = test.best(0, window.count);
  if (shift.evidence < needed_ - std::log(kPendingFactor) || shift.size.norm() < kLeastShift) {
    return false;
  }
  if (length_of(known_in(window, -1)) * 2 * kShortestLevel > length_of(test.rows())) return false;

  const Index reach = window.count / kExcursionsPerWindow;
  Shift back = test.given(shift.row).best(shift.row - reach, shift.row + reach);
  shift.row += window.first;
  back.row += window.first;
  const auto undoes = [&](const Shift& other) { return cancel(shift, other); };
  if (const auto earlier = std::find_if(shifts_.begin(), shifts_.end(), undoes);
      earlier != shifts_.end()) {
    leave_out(shift, earlier->row);
    shifts_.erase(earlier);
  } else if (back.evidence > std::log(kExcursionOdds * real(2 * reach)) && undoes(back)) {
    leave_out(shift, back.row);
  } else {
    shifts_.push_back(std::move(shift));
  }
  if (real(values_.rows()) < kManyCycles * longest_period(seasons_)) {
    values_ = deseasoned(seasonal_, seasons_, shifts_, *execution_);
  }
  return true;
}

bool Search::cancel(const Shift& a, const Shift& b) const {
  return std::abs(a.row - b.row) <= window_at(a.row).count / kExcursionsPerWindow &&
         2 * (a.step + b.step).norm() < std::max(a.step.norm(), b.step.norm());
}

void Search::leave_out(const Shift& shift, Index undone) {
  excursions_.push_back(shift.step.norm());
  const auto first =
      std::lower_bound(present_.begin(), present_.end(), std::min(shift.row, undone));
  const auto end = std::lower_bound(first, present_.end(), std::max(shift.row, undone));
  if (length_of(present_) - (end - first) < kFewestObserved) return;
  for (auto t = first; t != end; ++t) {
    seasonal_.row(*t).setConstant(kNaN);
    values_.row(*t).setConstant(kNaN);
  }
  present_.erase(first, end);
}

void Search::retest(Shift& shift) {
  const Window window = window_at(shift.row);
  const Index row = shift.row - window.first;
  Shift again = test_of(window, shift.row).best(row - kShortestLevel, row + kShortestLevel);
  again.row += window.first;
  shift.evidence = -kInfinity;
  if (again.size.norm() >= kLeastShift) shift = std::move(again);
}

Step Search::measure(const Shift& shift, const Matrix& tangents) const {
  const Window window = window_at(shift.row);
  const Index row = shift.row - window.first;
  const ShiftTest test = test_of(window);
  Matrix values = Matrix::Constant(window.count, tangents.cols(), kNaN);
  for (const Index t : test.rows()) values.row(t) = tangents.row(window.first + t);
  const std::vector<Index> kept = present_rows(values);
  const auto next = std::lower_bound(kept.begin(), kept.end(), row);
  const Index reach = std::min({kShortestLevel, next - kept.begin(), kept.end() - next});
  Step step{shift.row, Point::Zero(values.cols()), Point::Zero(values.cols()), {}};
  if (reach == 0) return step;
  for (auto t = next - reach; t != next + reach; ++t) {
    step.middle += values.row(*t) / real(2 * reach);
  }

  values.rowwise() -= step.middle;
  const ShiftScores fit = shift_scores(values, known_in(window, shift.row), shift.noise);
  step.size = fit.scores.row(row) / fit.information[row];
  const Point left = fit.squares.matrix() - fit.information[row] * step.size.cwiseAbs2();
  step.standard_error = (left.cwiseMax(0) / (fit.freedom * fit.information[row])).cwiseSqrt();
  return step;
}

}  // namespace spherecast::detail::breaks
