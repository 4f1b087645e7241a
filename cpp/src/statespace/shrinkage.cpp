#include "statespace/shrinkage.hpp"

#include <algorithm>
#include <cmath>

#include "support/eigen.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// The grid of variances, as multiples of that of a least-squares coefficient. The top leaves eight
// digits to cancellation.
constexpr double kLeastVariance = 1e-2;
constexpr int kGridPoints = 58;
constexpr double kGridStep = 1.5;

// Conventions that bound the cost.
constexpr Index kMostGroups = 80;
constexpr int kRounds = 3;

struct Evidence {
  double variance = 0;
  double log_bayes_factor = 0;
};

/// The best variance for `group`, on top of the prior that left `explained_x` and `explained_y`.
Evidence evidence_for(const VarianceGroup& group, const CrossProducts& products,
                      const MatrixRef& explained_x, const Matrix& explained_y, double dimension) {
  const std::vector<Index>& columns = group.columns;
  const Eigen::MatrixXd own = products.xx(columns, columns);
  const Eigensystem left = symmetric_eigensystem(own - explained_x.transpose() * explained_x);
  const Eigen::ArrayXd sizes = left.values.cwiseMax(0);
  // What is left of a column that others explain, or that the filter takes for a level, is
  // rounding.
  if (!(sizes.maxCoeff() > 1e-7 * own.trace() + 1e-10)) return {};
  const Matrix fits =
      products.xy(columns, Eigen::indexing::all) - explained_x.transpose() * explained_y;
  const Eigen::ArrayXd squares = (left.vectors.transpose() * fits).rowwise().squaredNorm();
  Evidence best;
  if (!(squares > dimension * sizes).any()) return best;
  double variance = kLeastVariance / sizes.maxCoeff();
  for (int point = 0; point < kGridPoints && variance * own.trace() < 1e9; ++point) {
    if (variance > group.largest_variance) break;
    const Eigen::ArrayXd growth = 1 + variance * sizes;
    const double gain = (variance * squares / growth - dimension * growth.log()).sum() / 2;
    if (gain > best.log_bayes_factor) best = {variance, gain};
    variance *= kGridStep;
  }
  return best;
}

}  // namespace

Ridge::Ridge(const Matrix& xx, const Vector& variances) {
  for (Index column = 0; column < variances.size(); ++column) {
    if (variances[column] > 0) active_.push_back(column);
  }
  roots_ = variances(active_).cwiseSqrt();
  Eigen::MatrixXd system = roots_.asDiagonal() * xx(active_, active_) * roots_.asDiagonal();
  // The relative part keeps the factor sound for any variances.
  system.diagonal() = system.diagonal().array() * (1 + 1e-12) + 1;
  factor_.compute(system);
}

Matrix Ridge::explained(const MatrixRef& products) const {
  if (active_.empty()) return Matrix::Zero(0, products.cols());
  const Eigen::MatrixXd scaled = roots_.asDiagonal() * products(active_, Eigen::indexing::all);
  return Eigen::MatrixXd(factor_.matrixL().solve(scaled));
}

Matrix Ridge::mean(const MatrixRef& xy) const {
  Matrix coefficients = Matrix::Zero(xy.rows(), xy.cols());
  if (active_.empty()) return coefficients;
  const Eigen::MatrixXd solved = factor_.matrixU().solve(Eigen::MatrixXd(explained(xy)));
  coefficients(active_, Eigen::indexing::all) = roots_.asDiagonal() * solved;
  return coefficients;
}

double Ridge::variance_of(const Vector& contrast) const {
  return explained(Matrix(contrast)).squaredNorm();
}

Vector column_variances(const std::vector<VarianceGroup>& groups, const Vector& variances,
                        Index k) {
  Vector sums = Vector::Zero(k);
  for (Index group = 0; group < length_of(groups); ++group) {
    for (const Index column : groups[group].columns) sums[column] += variances[group];
  }
  return sums;
}

Vector select_variances(const CrossProducts& products, double dimension,
                        const std::vector<VarianceGroup>& groups) {
  Vector variances = Vector::Zero(length_of(groups));
  const auto posterior = [&] {
    return Ridge(products.xx, column_variances(groups, variances, products.xx.rows()));
  };
  const auto add_best = [&] {
    const Ridge ridge = posterior();
    const Matrix explained_x = ridge.explained(products.xx);
    const Matrix explained_y = ridge.explained(products.xy);
    Index best = -1;
    Evidence most;
    Vector candidates = Vector::Zero(variances.size());
    for (Index group = 0; group < variances.size(); ++group) {
      if (variances[group] > 0) continue;
      const std::vector<Index>& columns = groups[group].columns;
      Evidence evidence =
          evidence_for(groups[group], products, Matrix(explained_x(Eigen::indexing::all, columns)),
                       explained_y, dimension);
      candidates[group] = evidence.variance;
      evidence.log_bayes_factor -= groups[group].threshold;
      // Of duplicates the first is taken, whatever the rounding.
      if (evidence.log_bayes_factor > most.log_bayes_factor * (1 + 1e-9)) {
        best = group;
        most = evidence;
      }
    }
    if (best < 0) return false;
    const Index parent = groups[best].parent;
    if (parent >= 0 && candidates[parent] > 0) best = parent;
    variances[best] = candidates[best];
    return true;
  };
  const auto revise = [&](Index group) {
    variances[group] = 0;
    const Ridge ridge = posterior();
    const std::vector<Index>& columns = groups[group].columns;
    const Evidence evidence =
        evidence_for(groups[group], products,
                     ridge.explained(Matrix(products.xx(Eigen::indexing::all, columns))),
                     ridge.explained(products.xy), dimension);
    if (evidence.log_bayes_factor > groups[group].threshold) variances[group] = evidence.variance;
  };
  for (int round = 0; round < kRounds; ++round) {
    bool added = false;
    while ((variances.array() > 0).count() < kMostGroups && add_best()) added = true;
    if (!added) break;
    for (Index group = 0; group < variances.size(); ++group) {
      if (variances[group] > 0) revise(group);
    }
  }
  return variances;
}

}  // namespace spherecast::detail
