#include "statespace/augmented_filter.hpp"

#include <cmath>
#include <utility>

namespace spherecast::detail {
namespace {

Point without_guess(Point row, const Matrix& guess) {
  const Point effect = row.tail(guess.rows()) * guess;
  row.head(guess.cols()) -= effect;
  return row;
}

HuberOptions watching(HuberOptions huber, Index coordinates) {
  huber.watched = coordinates;
  return huber;
}

}  // namespace

AugmentedFilter::AugmentedFilter(const StructuralModel& model, HuberOptions huber,
                                 const PointRef& first, Matrix guess, const Matrix& basis,
                                 Execution execution)
    : guess_(std::move(guess)),
      basis_(&basis),
      execution_(std::move(execution)),
      filter_(model, without_guess(first, guess_), watching(huber, guess_.cols()), execution_),
      sums_{
          {Matrix::Zero(guess_.rows(), guess_.rows()), Matrix::Zero(guess_.rows(), guess_.cols())},
          Matrix::Zero(basis.rows(), basis.rows())} {}

void AugmentedFilter::run(const MatrixRef& y, const MatrixRef& x, const MatrixRef& seasonal_design,
                          const RowDetails& details, Index first) {
  Matrix rows(y.rows(), y.cols() + x.cols());
  rows << y, x;
  const bool guessed = !guess_.isZero(0);
  const Matrix guess = guess_.transpose();
  if (guessed) add_products(x, -guess, rows.leftCols(y.cols()), execution_);
  for (Index i = 0; i < rows.rows(); ++i) {
    filter_.predict();
    if (std::isnan(y(i, 0))) {
      rows.row(i).setZero();
      continue;
    }
    filter_.update(rows.row(i).data(), seasonal_design.row(i).data(), details[first + i]);
    rows.row(i) = filter_.standardised_innovation();
    sums_.rows += filter_.is_diffuse() ? 0 : 1;
  }
  if (guessed) add_products(rows.rightCols(x.cols()), guess, rows.leftCols(y.cols()), execution_);
  const Matrix columns = rows.transpose();
  const auto of_y = columns.topRows(y.cols());
  const auto of_x = columns.bottomRows(x.cols());
  add_gram(of_x, sums_.xx, execution_);
  add_products(of_x, of_y, sums_.xy, execution_);
  const Matrix reduced = basis_->rows() == basis_->cols() && basis_->isIdentity(0)
                             ? Matrix(of_y)
                             : detail::products(*basis_, rows.leftCols(y.cols()), execution_);
  add_gram(reduced, sums_.yy, execution_);
}

}  // namespace spherecast::detail
