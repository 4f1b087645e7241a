#include "regression/harmonics.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "design/fourier.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"

namespace spherecast::detail {
namespace {

// Rows handled at a time, so that the basis stays in the cache and is never T long.
constexpr Index kBlock = 128;

// Of the row count. A convention: large enough to factorise, and its square is negligible.
constexpr double kRidge = 1e-6;

Matrix harmonic_basis(const std::vector<Season>& seasons, Index first, Index count) {
  Matrix basis(count, harmonic_terms(seasons));
  basis.col(0).setOnes();
  write_fourier_terms(seasons, real(first), basis.rightCols(basis.cols() - 1));
  return basis;
}

}  // namespace

Index harmonic_terms(const std::vector<Season>& seasons) { return 1 + fourier_term_count(seasons); }

Matrix fit_harmonics(const std::vector<Season>& seasons, const MatrixRef& vectors,
                     const Execution& execution, const Matrix& others) {
  const Index own = harmonic_terms(seasons);
  const Index terms = own + others.cols();
  const Index dimension = vectors.cols();
  const auto normal_equations = [&](Index begin, Index end) {
    Matrix sums = Matrix::Zero(terms, terms + dimension);
    for (Index first = begin; first < end; first += kBlock) {
      const Index count = std::min(kBlock, end - first);
      Matrix columns(terms + dimension, count);
      columns.topRows(own) = harmonic_basis(seasons, first, count).transpose();
      if (terms > own) {
        columns.middleRows(own, terms - own) = others.middleRows(first, count).transpose();
      }
      columns.bottomRows(dimension) = vectors.middleRows(first, count).transpose();
      for (Index i = 0; i < count; ++i) {
        if (is_gap(vectors, first + i)) columns.col(i).setZero();
      }
      add_products(columns.topRows(terms), columns, sums, execution);
    }
    return sums;
  };
  const double cost = 50 + real(terms * (terms + dimension)) / 8;
  const Matrix sums = parallel_sum(vectors.rows(), cost, execution, normal_equations);

  // The ridge makes repeated terms solvable; one refinement takes its bias off the others.
  const Matrix gram = sums.leftCols(terms);
  Matrix ridged = gram;
  ridged.diagonal().array() += kRidge * gram(0, 0);
  const Eigen::LLT<Matrix> factor(ridged);
  const Matrix rough = factor.solve(sums.rightCols(dimension));
  const Matrix missed = sums.rightCols(dimension) - products(gram, rough.transpose(), execution);
  const Matrix refined = rough + factor.solve(missed);
  return refined.topRows(own);
}

Matrix evaluate_harmonics(const std::vector<Season>& seasons, const MatrixRef& coefficients,
                          Index first, Index count, const Execution& execution) {
  const Matrix by_coordinate = coefficients.transpose();
  Matrix out = Matrix::Zero(count, coefficients.cols());
  parallel_for(count, 50 + real(coefficients.size()) / 4, execution, [&](Index begin, Index end) {
    for (Index row = begin; row < end; row += kBlock) {
      const Index rows = std::min(kBlock, end - row);
      add_products(harmonic_basis(seasons, first + row, rows), by_coordinate,
                   out.middleRows(row, rows), execution);
    }
  });
  return out;
}

}  // namespace spherecast::detail
