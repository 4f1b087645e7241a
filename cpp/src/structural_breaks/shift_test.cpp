#include "structural_breaks/shift_test.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sphere/series.hpp"
#include "support/eigen.hpp"

namespace spherecast::detail::breaks {
namespace {

// Conventions. Sizes are in standard deviations of the change from one row to the next.
constexpr double kOutlyingDistance = 3;  // From the running median.
constexpr double kUsualShift = 3;        // The standard deviation of the prior.
constexpr double kStillShare = 1e-4;     // A direction with less of the top variance is left out.
constexpr std::size_t kExactRows = 5;    // The Bayes factor is worked out at so many rows.

// Empirical, from the series of validation/breaks.py: the prior odds that all directions share one
// model, and what lowers the chance that a direction shifts where there are few.
constexpr double kSharedOdds = 8;
constexpr double kIdleDirections = 3;

// Added to each sum of squares, so that a series without noise has a likelihood.
constexpr double kRoundingSquares = 1e-6;

double log_sum_exp(const Eigen::ArrayXd& logs) {
  const double most = logs.maxCoeff();
  return most + std::log((logs - most).exp().sum());
}

Matrix centred(Matrix values) {
  const Point mean = values.colwise().mean();
  values.rowwise() -= mean;
  return values;
}

Eigensystem covariance_axes(const Matrix& rows) {
  const Matrix columns = rows.transpose();
  return symmetric_eigensystem(columns.lazyProduct(columns.transpose()) / real(rows.rows()));
}

// Min/max autocorrelation factors: both they and their changes are uncorrelated, so that what is
// persistent lies apart from what is not. Their changes have variance 1, and the last is the most
// persistent.
Matrix autocorrelation_factors(const Matrix& values) {
  const Eigensystem changes = covariance_axes(changes_of(values));
  const double least = kStillShare * changes.values.maxCoeff() + kLeastSquaredDistance;
  const Index count = (changes.values.array() > least).count();
  if (count == 0) return Matrix::Zero(values.rows(), 1);
  Matrix whitened = centred(values).lazyProduct(changes.vectors.rightCols(count));
  whitened.array().rowwise() /= changes.values.tail(count).array().sqrt().transpose();
  return whitened.lazyProduct(covariance_axes(whitened).vectors);
}

std::vector<Index> without_outliers(const Matrix& values, const std::vector<Index>& rows) {
  constexpr double kDeviationsPerMedian = 1.4826;  // Of the absolute value of a normal variable.
  const Matrix factors = autocorrelation_factors(values(rows, Eigen::indexing::all));
  const Matrix changes = changes_of(factors).cwiseAbs();
  Matrix distances = (factors - running_medians(factors)).cwiseAbs();
  for (Index k = 0; k < changes.cols(); ++k) {
    Vector sizes = changes.col(k);
    std::nth_element(sizes.data(), sizes.data() + sizes.size() / 2, sizes.data() + sizes.size());
    // Where most changes are 0, the median says nothing of the others.
    distances.col(k) /=
        std::max(kDeviationsPerMedian * sizes[sizes.size() / 2], sizes.mean()) + kRoundingSquares;
  }
  std::vector<Index> kept;
  for (Index i = 0; i < length_of(rows); ++i) {
    if (distances.row(i).maxCoeff() <= kOutlyingDistance) kept.push_back(rows[i]);
  }
  return 2 * kept.size() > rows.size() ? kept : rows;
}

}  // namespace

Matrix changes_of(const Matrix& values) {
  return centred(values.bottomRows(values.rows() - 1) - values.topRows(values.rows() - 1));
}

Matrix running_medians(const Matrix& values) {
  const Index inner = values.rows() - 4;
  Matrix medians(values.rows(), values.cols());
  for (Index t = 0; t < inner; ++t) {
    for (Index k = 0; k < values.cols(); ++k) {
      const auto [a, b] = std::minmax(values(t, k), values(t + 1, k));
      const auto [c, d] = std::minmax(values(t + 3, k), values(t + 4, k));
      const double one = std::max(a, c);
      const double other = std::min(b, d);
      medians(t + 2, k) = std::clamp(values(t + 2, k), std::min(one, other), std::max(one, other));
    }
  }
  for (const Index t : {0, 1}) {
    medians.row(t) = medians.row(2);
    medians.row(inner + 2 + t) = medians.row(inner + 1);
  }
  return medians;
}

ShiftTest::ShiftTest(const Matrix& values, std::vector<Index> known)
    : known_(std::move(known)),
      rows_(without_outliers(values, present_rows(values))),
      models_(noise_models(values.rows())) {
  log_priors_.resize(length_of(models_));
  for (Index m = 0; m < log_priors_.size(); ++m) log_priors_[m] = models_[m].log_prior;
  log_priors_ -= log_sum_exp(log_priors_);
  const Matrix kept = values(rows_, Eigen::indexing::all);
  const Matrix factors = autocorrelation_factors(kept);
  loadings_ = changes_of(factors).transpose().lazyProduct(changes_of(kept)) / real(kept.rows() - 1);
  values_.setConstant(values.rows(), factors.cols(), kNaN);
  for (Index i = 0; i < factors.rows(); ++i) values_.row(rows_[i]) = factors.row(i);
  score();
}

ShiftTest ShiftTest::given(Index row) const {
  ShiftTest test = *this;
  test.known_.push_back(row);
  test.score();
  return test;
}

// The scale of each direction's noise is integrated out.
void ShiftTest::score() {
  scores_.clear();
  log_likelihoods_.resize(length_of(models_), values_.cols());
  for (Index m = 0; m < length_of(models_); ++m) {
    ShiftScores& fit = scores_.emplace_back(shift_scores(values_, known_, models_[m]));
    fit.squares += kRoundingSquares;
    log_likelihoods_.row(m) = -(fit.log_determinant + fit.freedom * fit.squares.log()) / 2;
  }
}

// By the score test, in whichever model it makes likeliest.
std::vector<Index> ShiftTest::promising_rows(Index first, Index last) const {
  std::vector<std::pair<double, Index>> ranked;
  Eigen::Array<double, 1, Eigen::Dynamic> best(values_.cols());
  for (Index i = kShortestLevel; i + kShortestLevel <= length_of(rows_); ++i) {
    const Index row = rows_[i];
    const auto is_near = [&](Index other) {
      return other > rows_[i - kShortestLevel / 2] && other < rows_[i + kShortestLevel / 2];
    };
    if (row < first || row > last || std::any_of(known_.begin(), known_.end(), is_near)) continue;
    best.setConstant(-kInfinity);
    for (Index m = 0; m < length_of(scores_); ++m) {
      const ShiftScores& fit = scores_[m];
      const double weight = 1 / fit.information[row];
      for (Index k = 0; k < best.size(); ++k) {
        const double explained = weight * fit.scores(row, k) * fit.scores(row, k);
        // Nearly -log(1 - explained / squares) times half the freedom.
        const double gain = fit.freedom * explained / (2 * fit.squares[k] - explained);
        best[k] = std::max(best[k], log_likelihoods_(m, k) + gain);
      }
    }
    ranked.emplace_back(-best.sum(), row);
  }
  std::sort(ranked.begin(), ranked.end());
  ranked.resize(std::min(ranked.size(), kExactRows));
  std::vector<Index> rows;
  rows.reserve(ranked.size());
  for (const auto& entry : ranked) rows.push_back(entry.second);
  return rows;
}

// Any number of the most persistent directions follow models of their own, and the rest share one.
double ShiftTest::log_marginal(const Table& log_likelihoods) const {
  const Index width = log_likelihoods.cols();
  Eigen::ArrayXd cases(width);
  Eigen::ArrayXd shared = log_priors_;
  for (Index k = 0; k < width; ++k) {
    shared += log_likelihoods.col(k);
    cases.head(k) += log_sum_exp(log_priors_ + log_likelihoods.col(k));
    cases[k] = log_sum_exp(shared);
  }
  cases[width - 1] += std::log(kSharedOdds);
  return log_sum_exp(cases);
}

// A shift has a normal prior along each direction.
ShiftTest::Table ShiftTest::log_likelihoods_with_shift(Index row) const {
  Table table = log_likelihoods_;
  for (Index m = 0; m < table.rows(); ++m) {
    const ShiftScores& fit = scores_[m];
    for (Index k = 0; k < table.cols(); ++k) {
      const double prior = kUsualShift * kUsualShift * fit.freedom / fit.squares[k];
      const double spread = 1 + prior * fit.information[row];
      const double explained = prior * fit.scores(row, k) * fit.scores(row, k) / spread;
      const double left = std::max(fit.squares[k] - explained, kRoundingSquares);
      table(m, k) -= (std::log(spread) + fit.freedom * std::log(left / fit.squares[k])) / 2;
    }
  }
  return table;
}

Shift ShiftTest::best(Index first, Index last) const {
  const std::vector<Index> rows = promising_rows(first, last);
  if (rows.empty()) return {};
  // Each direction takes part in a shift with this chance.
  const double share = 1 / std::sqrt(real(values_.cols()) + kIdleDirections);
  Eigen::ArrayXd marginals(length_of(rows));
  for (Index i = 0; i < marginals.size(); ++i) {
    const Table with = log_likelihoods_with_shift(rows[i]);
    const Table most = with.max(log_likelihoods_);
    const Table mixture =
        share * (with - most).exp() + (1 - share) * (log_likelihoods_ - most).exp();
    marginals[i] = log_marginal(most + mixture.log());
  }
  Index likeliest = 0;
  marginals.maxCoeff(&likeliest);

  Shift shift{rows[likeliest],
              log_sum_exp(marginals) - log_marginal(log_likelihoods_),
              Point(values_.cols()),
              {},
              {}};
  const Table with = log_likelihoods_with_shift(shift.row);
  double strongest = -kInfinity;
  for (Index k = 0; k < with.cols(); ++k) {
    Index m = 0;
    const double gain = with.col(k).maxCoeff(&m) - log_likelihoods_.col(k).maxCoeff();
    shift.size[k] = scores_[m].scores(shift.row, k) / scores_[m].information[shift.row];
    if (gain <= strongest) continue;
    strongest = gain;
    shift.noise = models_[m];
  }
  shift.step = shift.size.lazyProduct(loadings_);
  return shift;
}

}  // namespace spherecast::detail::breaks
