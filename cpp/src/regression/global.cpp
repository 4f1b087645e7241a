#include "mean/solver.hpp"
#include "sphere/checks.hpp"
#include "spherecast/regression.hpp"
#include "support/numbers.hpp"
#include "support/ordering.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

// A convention: past this loss to cancellation, fewer than four digits would be left.
constexpr double kLeastRemainder = 1e-12;
constexpr double kLargestWeightNorm = 1e12;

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
    detail::require(left > kLeastRemainder * size, "column ", j,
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
  const auto packed = detail::PackedPoints::checked(points, detail::given_order(count), execution);

  Matrix predictors(x.cols(), count + xout.rows());
  predictors.leftCols(count) = x.transpose();
  predictors.rightCols(xout.rows()) = xout.transpose();
  orthonormalise(predictors, count);

  const auto weigh = [&](Index i, detail::Weights& into) {
    auto weights = into.open(0, count);
    weights.setConstant(1 / detail::real(count));
    for (Index j = 0; j < x.cols(); ++j) {
      weights += predictors(j, count + i) * predictors.row(j).head(count).transpose();
    }
    detail::require(weights.lpNorm<1>() < kLargestWeightNorm, "row ", i,
                    " of xout is too far from x; extrapolate less far");
    return true;
  };
  const auto accept = [&](Index i, detail::Descent& descent) {
    try {
      descent.make_unique(detail::serial(execution));
    } catch (const ConvergenceError& error) {
      throw ConvergenceError(detail::text("at row ", i, " of xout, ", error.what()));
    }
    return true;
  };
  return detail::solve_means(packed, {xout.rows(), estimator, detail::real(count), weigh, accept},
                             execution);
}

}  // namespace spherecast
