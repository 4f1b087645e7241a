#include "regression/harmonics.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"

namespace spherecast::detail {
namespace {

// Rows handled at a time, so that the basis stays in the cache and is never T long.
constexpr Index kBlock = 128;

}  // namespace

double longest_period(const std::vector<Season>& seasons) {
  double longest = 1;
  for (const Season& season : seasons) longest = std::max(longest, season.period);
  return longest;
}

Index harmonic_terms(const std::vector<Season>& seasons) {
  Index terms = 1;
  for (const Season& season : seasons) terms += 2 * season.harmonics;
  return terms;
}

Matrix harmonic_basis(const std::vector<Season>& seasons, Index first, Index count) {
  Matrix basis(count, harmonic_terms(seasons));
  for (Index i = 0; i < count; ++i) {
    Index term = 0;
    basis(i, term++) = 1;
    for (const Season& season : seasons) {
      const double cycles = real(first + i) / season.period;
      const double angle = 2 * kPi * (cycles - std::floor(cycles));
      const double turn_cosine = std::cos(angle);
      const double turn_sine = std::sin(angle);
      double cosine = turn_cosine;
      double sine = turn_sine;
      for (Index k = 0; k < season.harmonics; ++k) {
        basis(i, term++) = cosine;
        basis(i, term++) = sine;
        const double next_cosine = cosine * turn_cosine - sine * turn_sine;
        sine = sine * turn_cosine + cosine * turn_sine;
        cosine = next_cosine;
      }
    }
  }
  return basis;
}

Matrix fit_harmonics(const std::vector<Season>& seasons, const MatrixRef& vectors,
                     const Execution& execution) {
  const Index terms = harmonic_terms(seasons);
  const Index dimension = vectors.cols();
  const auto normal_equations = [&](Index begin, Index end) {
    Matrix sums = Matrix::Zero(terms, terms + dimension);
    for (Index first = begin; first < end; first += kBlock) {
      const Index count = std::min(kBlock, end - first);
      Matrix columns(terms + dimension, count);
      columns.topRows(terms) = harmonic_basis(seasons, first, count).transpose();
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
  ridged.diagonal().array() += 1e-6 * gram(0, 0);
  const Eigen::LLT<Matrix> factor(ridged);
  const Matrix rough = factor.solve(sums.rightCols(dimension));
  const Matrix missed = sums.rightCols(dimension) - products(gram, rough.transpose(), execution);
  return rough + factor.solve(missed);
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
