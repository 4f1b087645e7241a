#include <algorithm>
#include <utility>

#include "autoregression/generators.hpp"
#include "sphere/geometry.hpp"
#include "sphere/series.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// What rounding leaves of a unit vector that lies in the span: some 50 epsilon.
constexpr double kInSpan = 1e-14;

// Radians. The Taylor terms of such a rotation stay below 3^3 / 3!, which costs under a digit.
constexpr double kLongestStage = 3;

// Orthonormal rows that span those of `series`, by Gram-Schmidt done twice.
Matrix span_of(const MatrixRef& series, const Execution& execution) {
  Matrix basis(series.rows(), series.cols());
  Index rank = 0;
  for (const Index row : present_rows(series)) {
    poll(execution);
    Point rest = series.row(row);
    for (int pass = 0; pass < 2; ++pass) {
      const Matrix along = products(rest, basis.topRows(rank), execution);
      for (Index k = 0; k < rank; ++k) rest -= along(0, k) * basis.row(k);
    }
    if (rest.norm() > kInSpan) basis.row(rank++) = rest.normalized();
  }
  return basis.topRows(rank);
}

// Generator t is v p' - p v', where p is row t - 1 and v = log(p, row t). A sum of them is a
// skew-symmetric matrix; on wide data its side is the rank of the series, never more than T.
class Steps final : public Generators {
 public:
  Steps(Matrix points, Matrix tangents, Matrix basis, std::vector<bool> present,
        const Execution& execution)
      : Generators(std::move(present)),
        points_(std::move(points)),
        tangents_(std::move(tangents)),
        basis_(std::move(basis)),
        execution_(serial(execution)) {}

  [[nodiscard]] Index start() const override { return 1; }
  [[nodiscard]] double cost() const override { return real(side() * side()) / 4; }

  [[nodiscard]] Matrix sum(Index begin, Index end) const override {
    constexpr Index kBlock = 256;
    Matrix outer = Matrix::Zero(side(), side());
    for (Index first = std::max<Index>(begin, 1); first < end; first += kBlock) {
      const Index count = std::min(kBlock, end - first);
      add_products(tangents_.middleRows(first, count).transpose(),
                   points_.middleRows(first - 1, count).transpose(), outer, execution_);
    }
    return outer - outer.transpose();
  }

  [[nodiscard]] Vector inner(const Matrix& total, Index begin, Index end) const override {
    const Index first = std::min(std::max<Index>(begin, 1), end);
    Vector out = Vector::Zero(end - begin);
    if (first == end) return out;
    const Matrix turned = products(points_.middleRows(first - 1, end - first), total, execution_);
    for (Index t = first; t < end; ++t) {
      out[t - begin] = tangents_.row(t).dot(turned.row(t - first));
    }
    return out;
  }

  [[nodiscard]] double squared_norm(const Matrix& total) const override {
    return total.squaredNorm() / 2;
  }

  [[nodiscard]] double lagged_sum(Index begin, Index end, Index lag) const override {
    double total = 0;
    for (Index t = std::max(begin, lag + 1); t < end; ++t) {
      const auto v = tangents_.row(t);
      const auto p = points_.row(t - 1);
      const auto w = tangents_.row(t - lag);
      const auto q = points_.row(t - lag - 1);
      total += v.dot(w) * p.dot(q) - v.dot(q) * p.dot(w);
    }
    return total;
  }

  [[nodiscard]] Matrix predict(const MatrixRef& weights, const Matrix& mean,
                               Index t) const override {
    Matrix points = points_.row(t - 1).replicate(weights.rows(), 1);
    turn(points, weights, lags_of(t, weights.cols()), mean);
    return in_full(std::move(points));
  }

  [[nodiscard]] Matrix forecast_path(const MatrixRef& weights, const Matrix& mean, Index t,
                                     const Execution& execution) const override {
    const Lags lags = lags_of(t, weights.cols());
    Matrix path(weights.rows(), side());
    Matrix point = points_.row(t - 1);
    for (Index step = 0; step < path.rows(); ++step) {
      poll(execution);
      turn(point, weights.row(step), lags, mean);
      path.row(step) = point;
    }
    return in_full(std::move(path));
  }

  [[nodiscard]] Point row(Index t) const override { return in_full(points_.row(t)); }

 private:
  // For lag l, `right_factors` has rows p and v, and `left_factors` the columns v and -p that they
  // multiply.
  struct Lags {
    Matrix right_factors;
    Matrix left_factors;
  };

  [[nodiscard]] Index side() const { return points_.cols(); }

  [[nodiscard]] Matrix in_full(Matrix points) const {
    return basis_.size() == 0 ? std::move(points) : products(points, basis_, execution_);
  }

  [[nodiscard]] Lags lags_of(Index t, Index count) const {
    Lags lags{Matrix::Zero(2 * count, side()), Matrix::Zero(side(), 2 * count)};
    for (Index lag = 0; lag < std::min(count, t - 1); ++lag) {
      lags.right_factors.row(lag) = points_.row(t - 2 - lag);
      lags.right_factors.row(count + lag) = tangents_.row(t - 1 - lag);
      lags.left_factors.col(lag) = lags.right_factors.row(count + lag);
      lags.left_factors.col(count + lag) = -lags.right_factors.row(lag);
    }
    return lags;
  }

  // Applies to each row of `points` the exponential of the generator that its weights give. That
  // has rank above 2, so there is no closed form: this sums the Taylor series of its action, in
  // stages short enough to lose nothing to cancellation.
  void turn(Matrix& points, const MatrixRef& weights, const Lags& lags, const Matrix& mean) const {
    const Index count = weights.cols();
    const Vector mean_weights = 1 - weights.rowwise().sum().array();
    const Vector lengths = lags.right_factors.bottomRows(count).rowwise().norm();
    const double mean_length = std::sqrt(squared_norm(mean));
    double angle = 0;
    for (Index i = 0; i < points.rows(); ++i) {
      angle = std::max(angle, std::abs(mean_weights[i]) * mean_length +
                                  weights.row(i).cwiseAbs().dot(lengths.transpose()));
    }

    const Index stages = std::max<Index>(1, rounded_up(angle / kLongestStage));
    Matrix term(points.rows(), side());
    Matrix next(points.rows(), side());
    Matrix along(points.rows(), 2 * count);
    for (Index stage = 0; stage < stages; ++stage) {
      term = points;
      for (Index k = 1; term.squaredNorm() > kEpsilon * kEpsilon; ++k) {
        next.setZero();
        along.setZero();
        add_products(term, mean, next, execution_);
        add_products(term, lags.right_factors, along, execution_);
        next.array().colwise() *= mean_weights.array();
        along.leftCols(count).array() *= weights.array();
        along.rightCols(count).array() *= weights.array();
        add_products(along, lags.left_factors, next, execution_);
        term = next * (1 / real(k * stages));
        points += term;
      }
    }
    for (Index i = 0; i < points.rows(); ++i) points.row(i).normalize();
  }

  Matrix points_;  // A gap holds the row before it.
  Matrix tangents_;
  Matrix basis_;  // d x side; empty if the points keep their own coordinates.
  Execution execution_;
};

}  // namespace

std::unique_ptr<Generators> steps_of(const MatrixRef& series, Notes& notes,
                                     const Execution& execution) {
  const Index rows = series.rows();
  Matrix points = series;
  Matrix tangents = Matrix::Zero(rows, series.cols());
  std::vector<bool> present(rows, false);
  if (is_gap(series, 0)) points.row(0) = series.row(present_rows(series).front());
  bool reversed = false;
  for (Index t = 1; t < rows; ++t) {
    if (is_gap(series, t)) points.row(t) = points.row(t - 1);
    present[t] = !is_gap(series, t) && !is_gap(series, t - 1);
    if (!present[t]) continue;
    reversed = reversed || antipodal(points.row(t - 1), points.row(t));
    log_into(points.row(t - 1), points.row(t), tangents.row(t));
  }
  if (reversed) add_note(notes, "some rows are opposite to the last; those half turns go one way");

  // A half turn leaves the span of the rows, so it needs the full coordinates.
  Matrix basis;
  if (series.cols() > rows && !reversed) {
    const Matrix span = span_of(series, execution);
    points = products(points, span, execution);
    tangents = products(tangents, span, execution);
    basis = span.transpose();
  }
  return std::make_unique<Steps>(std::move(points), std::move(tangents), std::move(basis),
                                 std::move(present), execution);
}

}  // namespace spherecast::detail
