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
                                 const PointRef& first, Matrix guess, const Matrix& basis)
    : guess_(std::move(guess)),
      basis_(&basis),
      filter_(model, without_guess(first, guess_), watching(huber, guess_.cols())),
      sums_{
          {Matrix::Zero(guess_.rows(), guess_.rows()), Matrix::Zero(guess_.rows(), guess_.cols())},
          Matrix::Zero(basis.rows(), basis.rows())} {}

void AugmentedFilter::run(const MatrixRef& y, const MatrixRef& x, const MatrixRef& seasonal_design,
                          const RowDetails& details, Index first) {
  Matrix rows(y.rows(), y.cols() + x.cols());
  rows << y - x * guess_, x;
  for (Index i = 0; i < rows.rows(); ++i) {
    filter_.predict();
    if (std::isnan(y(i, 0))) {
      rows.row(i).setZero();
      continue;
    }
    filter_.update(rows.row(i), seasonal_design.row(i), details[first + i]);
    rows.row(i) = filter_.standardised_innovation();
    sums_.rows += filter_.is_diffuse() ? 0 : 1;
  }
  const Matrix of_x = rows.rightCols(x.cols());
  const Matrix of_y = rows.leftCols(y.cols()) + of_x * guess_;
  const Matrix reduced = of_y * basis_->transpose();
  sums_.xx.selfadjointView<Eigen::Lower>().rankUpdate(of_x.transpose());
  sums_.xy.noalias() += of_x.transpose() * of_y;
  sums_.yy.noalias() += reduced.transpose() * reduced;
}

InnovationProducts AugmentedFilter::products() const {
  InnovationProducts all = sums_;
  all.xx = sums_.xx.selfadjointView<Eigen::Lower>();
  return all;
}

}  // namespace spherecast::detail
