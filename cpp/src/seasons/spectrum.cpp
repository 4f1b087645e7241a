#include "seasons/spectrum.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "seasons/dct.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace spherecast::detail::seasons {
namespace {

// Empirical: set with the series of docs/seasons.md in view, by no recorded search.

// The rows behind one median of the background.
constexpr Index kShortestBlock = 10;
constexpr Index kLongestBlock = 48;

// Summaries of the noise read about this many rows at most.
constexpr Index kSampledRows = 1000;

// Bounds on the standard deviation of (power / background)^(1/4).
constexpr double kLeastSpread = 0.03;
constexpr double kMostSpread = 0.5;

// Whitening shrinks this many directions at most, none below a share of the noise, and only if the
// strongest has kLeastContrast times the power that it would get.
constexpr Index kWhitenedDirections = 8;
constexpr int kPowerIterations = 4;
constexpr double kQuietShare = 2e-3;
constexpr double kLeastContrast = 4;

// In finding those directions, a row counts for no more than this times the background.
constexpr double kLargestRelativePower = 4;

// These only guard against rounding: an absolute power, and two relative ones.
constexpr double kRoundingPower = 1e-28;
constexpr double kDynamicRange = 1e-12;
constexpr double kEmptyRest = 1e-6;

constexpr double kNormalQuartile = 0.6745;

double fourth_root(double value) { return std::sqrt(std::sqrt(std::max(0.0, value))); }

// Medians of blocks that lengthen with frequency, joined geometrically.
Vector running_median(const Vector& power, double floor, const Execution& execution) {
  const Index size = power.size();
  std::vector<Index> edges{1};
  while (edges.back() < size) {
    const Index length = std::clamp<Index>(edges.back(), kShortestBlock, kLongestBlock);
    edges.push_back(size - edges.back() < length + length / 2 ? size : edges.back() + length);
  }
  const auto middle_of = [&](Index block) { return (edges[block] + edges[block + 1]) / 2; };
  const auto level_of = [&](Index block) {
    std::array<double, 2 * kLongestBlock> values{};
    const Index length = edges[block + 1] - edges[block];
    std::copy_n(power.data() + edges[block], length, values.begin());
    std::nth_element(values.begin(), values.begin() + length / 2, values.begin() + length);
    return values[length / 2] + floor;
  };

  Vector median(size);
  const Index blocks = length_of(edges) - 1;
  parallel_for(blocks, 20 * kLongestBlock, execution, [&](Index begin, Index end) {
    double level = level_of(std::max<Index>(begin - 1, 0));
    for (Index block = begin; block < end; ++block) {
      const Index first = block == 0 ? 0 : middle_of(block - 1);
      const double growth = std::pow(level_of(block) / level, 1 / real(middle_of(block) - first));
      for (Index j = first; j < middle_of(block); ++j, level *= growth) median(j) = level;
    }
    if (end == blocks) median.tail(size - middle_of(blocks - 1)).setConstant(level);
  });
  return median;
}

// Rows that are evenly spread, and as often odd as even.
auto sample_of(Index size) { return Eigen::seq(1, size - 1, 1 + 2 * (size / kSampledRows)); }

struct Direction {
  Vector axis;
  double power;
};

// Rough principal directions of `rows`, down to the power `quiet`. Each power iteration starts from
// the data, never from an axis, so rotating the data rotates the directions.
std::vector<Direction> strongest_directions(const Eigen::MatrixXd& rows, double quiet) {
  Random random(0);
  std::vector<Direction> directions;
  for (Index k = 0; k < std::min(kWhitenedDirections, rows.cols()); ++k) {
    Vector scores(rows.rows());
    for (double& score : scores) score = random.uniform() - 0.5;
    Vector axis;
    for (int iteration = 0; iteration < kPowerIterations; ++iteration) {
      axis.noalias() = rows.transpose() * scores;
      // The second pass removes what rounding leaves of the first.
      for (int pass = 0; pass < 2; ++pass) {
        for (const Direction& earlier : directions) axis -= earlier.axis.dot(axis) * earlier.axis;
      }
      axis.normalize();
      scores.noalias() = rows * axis;
    }
    if (scores.squaredNorm() <= quiet) break;
    directions.push_back({axis, scores.squaredNorm()});
  }
  std::sort(directions.begin(), directions.end(),
            [](const Direction& a, const Direction& b) { return a.power > b.power; });
  return directions;
}

}  // namespace

void Spectrum::transform(const Eigen::MatrixXd& values) {
  cosine_transform(values, coefficients_, *execution_);
  summarise();
}

void Spectrum::summarise() {
  power_.resize(size());
  overlap_.resize(size());
  const double cost = 10 + 2 * real(coefficients_.cols());
  parallel_for(size(), cost, *execution_, [&](Index begin, Index end) {
    power_.segment(begin, end - begin).setZero();
    overlap_.segment(begin, end - begin).setZero();
    const Index pairs = std::max<Index>(0, std::min(end, size() - 2) - begin);
    for (const auto column : coefficients_.colwise()) {
      power_.segment(begin, end - begin) += column.segment(begin, end - begin).cwiseAbs2();
      if (pairs == 0) continue;
      overlap_.segment(begin, pairs) +=
          column.segment(begin, pairs).cwiseProduct(column.segment(begin + 2, pairs));
    }
  });
  floor_ = kRoundingPower + kDynamicRange * power_.mean();
  background_ = running_median(power_, floor_, *execution_);

  // The lower quartile shows the spread of the noise, however many lines there are.
  const auto sample = sample_of(size());
  Vector relative = power_(sample).cwiseQuotient(background_(sample));
  std::nth_element(relative.begin(), relative.begin() + relative.size() / 4, relative.end());
  spread_ = std::clamp((1 - fourth_root(relative(relative.size() / 4))) / kNormalQuartile,
                       kLeastSpread, kMostSpread);
}

bool Spectrum::whiten() {
  // Every frequency has an equal say, and a line or a trend no more than a strong row of noise.
  const auto rows = sample_of(size());
  const Vector weights =
      background_(rows).cwiseMax(power_(rows) / kLargestRelativePower).cwiseInverse().cwiseSqrt();
  const Eigen::MatrixXd noise =
      weights.asDiagonal() * coefficients_(rows, Eigen::seqN(0, coefficients_.cols()));
  const double quiet = kQuietShare * noise.squaredNorm();
  const std::vector<Direction> directions = strongest_directions(noise, quiet);
  if (directions.empty()) return false;
  // The rest are left as they are, so the strong ones come down to their level.
  double rest = noise.squaredNorm();
  for (const Direction& direction : directions) rest -= direction.power;
  const bool is_quiet = length_of(directions) < kWhitenedDirections && rest > kEmptyRest * quiet;
  const double level = is_quiet ? quiet : directions.back().power;
  if (directions.front().power <= kLeastContrast * level) return false;

  // Blocks that fit the cache take every direction in one pass.
  constexpr Index kBlock = 256;
  const double cost = real(kBlock * kWhitenedDirections * noise.cols());
  parallel_for((size() + kBlock - 1) / kBlock, cost, *execution_, [&](Index begin, Index end) {
    for (Index first = begin * kBlock; first < end * kBlock; first += kBlock) {
      auto block = coefficients_.middleRows(first, std::min(kBlock, size() - first));
      for (const auto& [axis, power] : directions) {
        const Vector scores = (1 - std::sqrt(level / power)) * block * axis;
        block.noalias() -= scores * axis.transpose();
      }
    }
  });
  summarise();
  return true;
}

// A line's even rows contain its cosine and its odd rows its sine. Within either set, the two rows
// around the line have opposite signs and sizes in inverse proportion to their distance from it.
double Spectrum::line_power(double position) const {
  const auto below = std::min(static_cast<Index>(position), size() - 1);
  double line = 0;
  for (const Index j : {below - 1, below}) {
    if (j + 2 >= size()) {
      line += power_(j);
      continue;
    }
    const double upper = position - real(j);
    const double lower = 2 - upper;
    line += (lower * lower * power_(j) + upper * upper * power_(j + 2) -
             2 * lower * upper * overlap_(j)) /
            (lower * lower + upper * upper);
  }
  return line;
}

double Spectrum::prominence(double position) const {
  const auto below = std::min(static_cast<Index>(position), size() - 1);
  return line_power(position) / (2 * background_(below));
}

// Evenly spaced lines are periodic along the spectrum, so they make one peak in its own transform.
// This is the cepstrum, with a fourth root for the logarithm.
double Spectrum::cepstral_period(double longest) const {
  Eigen::MatrixXd relative(size(), 1);
  parallel_for(size(), 10, *execution_, [&](Index begin, Index end) {
    relative.middleRows(begin, end - begin) =
        power_.cwiseQuotient(background_).cwiseSqrt().cwiseSqrt().segment(begin, end - begin);
  });
  relative(0) = 1;  // The mean was taken out.
  relative.array() -= relative.mean();
  Eigen::MatrixXd cepstrum;
  cosine_transform(relative, cepstrum, *execution_);
  const Index count = std::min(static_cast<Index>(longest), size() - 1) - 1;
  if (count < 1) return 0;
  Index best = 0;
  const double height = cepstrum.col(0).segment(2, count).maxCoeff(&best);
  // The largest of n standard normal values is about sqrt(2 log n).
  const double chance = std::sqrt(2 * std::log(real(count)) * relative.squaredNorm() / nyquist());
  return height > chance ? real(best + 2) : 0;
}

// The fourth root of chi-squared is nearly normal. The constants make the mean and the 1 in 10,000
// point right for noise in one direction, and fade as the directions grow in number.
double Spectrum::score(double position) const {
  constexpr double kMeanCorrection = 0.45;
  constexpr double kTailCorrection = 0.35;
  const double mean = 1 + kMeanCorrection * spread_ * spread_;
  const double precision = std::sqrt(2.0) / (spread_ * (1 - kTailCorrection * spread_));
  return (fourth_root(prominence(position)) - mean) * precision;
}

}  // namespace spherecast::detail::seasons
