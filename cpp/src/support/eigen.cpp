#include "support/eigen.hpp"

#include <Eigen/Eigenvalues>

#include "support/parallel.hpp"
#include "support/products.hpp"
#include "support/random.hpp"

namespace spherecast::detail {
namespace {

// Gram and Schmidt's process. Rows that only rounding tells from the earlier ones are dropped.
Matrix orthonormal_rows(Matrix rows) {
  constexpr double kDependent = 1e-10;
  Index kept = 0;
  for (Index i = 0; i < rows.rows(); ++i) {
    auto row = rows.row(i);
    const double before = row.norm();
    // The second pass removes what rounding leaves of the first.
    for (int pass = 0; pass < 2; ++pass) {
      for (Index k = 0; k < kept; ++k) row -= row.dot(rows.row(k)) * rows.row(k);
    }
    if (row.norm() > kDependent * before) rows.row(kept++) = row.normalized();
  }
  return rows.topRows(kept);
}

}  // namespace

Eigensystem symmetric_eigensystem(const Eigen::MatrixXd& matrix) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

// The randomised range finder of Halko, Martinsson and Tropp (2011), with one power step.
Matrix leading_span(const Matrix& rows, Index most, const Execution& execution) {
  const auto span_of = [&](const Matrix& weights) {
    poll(execution);
    Matrix mixtures(weights.cols(), rows.cols());
    combine(weights, rows, mixtures, execution);
    return orthonormal_rows(std::move(mixtures));
  };
  Random random(0);
  Matrix weights(rows.rows(), most);
  for (Index i = 0; i < weights.size(); ++i) weights(i) = random.uniform() - 0.5;
  return span_of(products(rows, span_of(weights), execution));
}

}  // namespace spherecast::detail
