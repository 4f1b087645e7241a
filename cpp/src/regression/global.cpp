#include "mean/cloud.hpp"
#include "sphere/checks.hpp"
#include "spherecast/regression.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

// Makes the predictors, one a row, orthonormal and orthogonal to a constant over their first
// `count` columns, and takes the other columns along. That avoids squaring their condition number.
void orthonormalise(Matrix& predictors, Index count) {
  for (Index j = 0; j < predictors.rows(); ++j) {
    auto row = predictors.row(j);
    const double size = row.head(count).stableNorm();
    for (int pass = 0; pass < 2; ++pass) {
      row.array() -= row.head(count).mean();
      for (Index k = 0; k < j; ++k) {
        row -= row.head(count).dot(predictors.row(k).head(count)) * predictors.row(k);
      }
    }
    const double left = row.head(count).stableNorm();
    detail::require(left > 1e-12 * size, "column ", j,
                    " of x is constant, or collinear with those before it; drop it");
    row /= left;
  }
}

}  // namespace

Matrix global_frechet(const MatrixRef& x, const MatrixRef& points, const MatrixRef& xout,
                      Estimator estimator, const Execution& execution) {
  const Index count = points.rows();
  detail::require(x.rows() == count, "x has ", x.rows(), " rows for ", count,
                  " points; give one for each");
  detail::require(xout.cols() == x.cols(), "xout has ", xout.cols(), " columns and x has ",
                  x.cols(), "; give them the same predictors");
  detail::require(count > x.cols(), "too few rows: ", x.cols(), " predictors need at least ",
                  x.cols() + 1, " points, not ", count);
  detail::require_finite(x, "x");
  detail::require_finite(xout, "xout");
  const Matrix coordinates = detail::unit_columns(points, "points");

  Matrix predictors(x.cols(), count + xout.rows());
  predictors.leftCols(count) = x.transpose();
  predictors.rightCols(xout.rows()) = xout.transpose();
  orthonormalise(predictors, count);

  Matrix out(xout.rows(), points.cols());
  const double cost = detail::real(count * (points.cols() + x.cols() + 5));
  detail::parallel_for(out.rows(), cost, execution, [&](Index begin, Index end) {
    detail::MeanSolver solver(points.cols(), detail::serial(execution));
    Vector weights(count);
    for (Index i = begin; i < end; ++i) {
      weights.setConstant(1 / detail::real(count));
      for (Index j = 0; j < x.cols(); ++j) {
        weights += predictors(j, count + i) * predictors.row(j).head(count).transpose();
      }
      detail::require(weights.lpNorm<1>() < 1e12, "row ", i,
                      " of xout is too far from x; extrapolate less far");
      try {
        solver.solve(coordinates, weights, estimator);
      } catch (const ConvergenceError& error) {
        throw ConvergenceError(detail::text("at row ", i, " of xout, ", error.what()));
      }
      out.row(i) = solver.mean().point;
    }
  });
  return out;
}

}  // namespace spherecast
