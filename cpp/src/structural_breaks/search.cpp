#include "structural_breaks/search.hpp"

#include <algorithm>
#include <utility>

#include "regression/harmonics.hpp"
#include "sphere/geometry.hpp"
#include "sphere/series.hpp"
#include "sphere/tangents.hpp"
#include "structural_breaks/shift_search.hpp"
#include "support/text.hpp"

namespace spherecast::detail::breaks {
namespace {

// Posterior odds, from even odds that the series has a break. Empirical: chosen so that the
// false rates of validation/breaks.py stay within 5%.
constexpr double kLeastOdds = 2;

// A long series gets a second search, in means of blocks of at least kShortestBlock rows. Its odds
// are higher, so that it adds few false breaks. Both are conventions.
constexpr Index kShortestBlock = 3;
constexpr double kBlockOdds = 30;

// The row within kReach blocks of `edge` that best parts the mean before it from the mean after.
Index crossing(const Matrix& tangents, Index edge, Index block) {
  constexpr Index kReach = 2;
  const Index first = std::max<Index>(0, edge - kReach * block);
  const Matrix near =
      tangents.middleRows(first, std::min(edge + kReach * block, tangents.rows()) - first);
  const std::vector<Index> rows = present_rows(near);
  Point mean = Point::Zero(near.cols());
  for (const Index row : rows) mean += near.row(row) / real(length_of(rows));
  Index best = edge;
  double most = 0;
  Point sum = Point::Zero(near.cols());
  for (Index i = 1; i < length_of(rows); ++i) {
    sum += near.row(rows[i - 1]) - mean;
    // The plain cumulative sum, which favours the middle, where the test put the change.
    if (sum.squaredNorm() <= most) continue;
    most = sum.squaredNorm();
    best = first + rows[i];
  }
  return best;
}

Matrix block_means(const Matrix& tangents, Index skipped, Index block) {
  Matrix means = Matrix::Zero((tangents.rows() - skipped) / block, tangents.cols());
  for (Index i = 0; i < means.rows(); ++i) {
    Index count = 0;
    for (Index row = skipped + i * block; row < skipped + (i + 1) * block; ++row) {
      if (is_gap(tangents, row)) continue;
      means.row(i) += tangents.row(row);
      ++count;
    }
    means.row(i) *= 2 * count >= block ? 1 / real(count) : kNaN;
  }
  return means;
}

// A change that takes some rows, or that is small beside the noise, is a step in means of blocks.
// `tangents` have no season, and none of the steps that single rows show.
std::vector<Step> gradual_steps(const Matrix& tangents, Index block, const Execution& execution) {
  std::vector<Step> steps;
  double most = 0;
  // A change in the middle of a block is two half steps, so the blocks are laid out in two ways.
  for (const Index skipped : {Index{0}, block / 2}) {
    const Matrix means = block_means(tangents, skipped, block);
    if (length_of(present_rows(means)) < kFewestObserved) continue;
    const Search search(means, {}, kBlockOdds, execution);
    double evidence = 0;
    for (const Shift& shift : search.shifts()) evidence += shift.evidence;
    if (evidence <= most) continue;
    most = evidence;
    steps.clear();
    for (const Shift& shift : search.shifts()) {
      const Index row = crossing(tangents, skipped + shift.row * block, block);
      // The blocks in which the change goes on are at neither level.
      const Index own = (row - skipped) / block;
      const Index first = std::min(own, shift.row);
      Matrix others = means;
      others.middleRows(first, std::max(own + 1, shift.row) - first).setConstant(kNaN);
      steps.push_back(search.measure(shift, others));
      steps.back().row = row;
    }
  }
  return steps;
}

std::vector<Step> find_steps(Matrix tangents, const std::vector<Season>& seasons,
                             const Execution& execution) {
  const Search search(tangents, seasons, kLeastOdds, execution);
  const Index block = (tangents.rows() + kWindow - 1) / kWindow;
  std::vector<Step> steps;
  if (search.shifts().empty() && block < kShortestBlock) return steps;
  tangents = deseasoned(tangents, seasons, search.shifts(), execution);
  for (const Shift& shift : search.shifts()) steps.push_back(search.measure(shift, tangents));
  if (block < kShortestBlock) return steps;

  const std::vector<Step> sudden = steps;
  for (const Step& step : sudden) tangents.topRows(step.row).rowwise() += step.size;
  for (Step& step : gradual_steps(tangents, block, execution)) {
    const auto is_same = [&](const Step& other) {
      return std::abs(other.row - step.row) <= 2 * block;
    };
    if (std::any_of(steps.begin(), steps.end(), is_same)) continue;
    for (const Step& later : sudden) {
      if (later.row > step.row) step.middle -= later.size;
    }
    steps.push_back(std::move(step));
  }
  return steps;
}

}  // namespace
}  // namespace spherecast::detail::breaks

namespace spherecast {

std::vector<Break> detail::search_breaks(const Matrix& series, const std::vector<Season>& seasons,
                                         const Execution& execution) {
  Point base = Point::Zero(series.cols());
  const std::vector<Index> present = present_rows(series, execution);
  if (length_of(present) < std::max(breaks::kFewestObserved, harmonic_terms(seasons))) return {};
  for (const Index row : present) base += series.row(row);
  if (base.norm() < 1) base = series.row(present.back());  // The rows cancel out.
  base.normalize();

  std::vector<Break> found;
  for (const breaks::Step& step :
       breaks::find_steps(log_rows(base, series, execution), seasons, execution)) {
    Break each{step.row, step.middle - step.size / 2, step.middle + step.size / 2,
               step.standard_error};
    for (Point* level : {&each.before, &each.after}) {
      exp_into(base, *level, *level);
      level->normalize();
    }
    // A series that passes the antipode of the base jumps by a whole turn, in the tangents alone.
    if (distance(each.before, each.after) > step.size.norm() / 4) found.push_back(std::move(each));
  }
  std::sort(found.begin(), found.end(),
            [](const Break& a, const Break& b) { return a.row < b.row; });
  const auto coincide = [](const Break& a, const Break& b) { return a.row == b.row; };
  found.erase(std::unique(found.begin(), found.end(), coincide), found.end());
  return found;
}

std::vector<Break> find_breaks(const MatrixRef& series, const std::vector<Season>& seasons,
                               const Execution& execution) {
  for (const Season& season : seasons) {
    detail::require(season.harmonics >= 1 && 2 * detail::real(season.harmonics) <= season.period,
                    "a season of period ", season.period, " cannot have ", season.harmonics,
                    " harmonics; give a period of at least 2, and from 1 to period / 2 of them");
  }
  return detail::search_breaks(detail::unit_series(series, execution, 0, true), seasons, execution);
}

}  // namespace spherecast
