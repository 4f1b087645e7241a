#include <utility>

#include "autoregression/generators.hpp"
#include "sphere/geometry.hpp"
#include "sphere/series.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

class Offsets final : public Generators {
 public:
  Offsets(Point base, Matrix tangents, std::vector<bool> present)
      : Generators(std::move(present)), base_(std::move(base)), tangents_(std::move(tangents)) {}

  [[nodiscard]] Index start() const override { return 0; }
  [[nodiscard]] double cost() const override { return real(base_.size()); }

  [[nodiscard]] Matrix sum(Index begin, Index end) const override {
    Matrix total = Matrix::Zero(1, base_.size());
    for (Index t = begin; t < end; ++t) total += tangents_.row(t);
    return total;
  }

  [[nodiscard]] Vector inner(const Matrix& total, Index begin, Index end) const override {
    Vector out(end - begin);
    for (Index t = begin; t < end; ++t) out[t - begin] = tangents_.row(t).dot(total.row(0));
    return out;
  }

  [[nodiscard]] double squared_norm(const Matrix& total) const override {
    return total.squaredNorm();
  }

  // Rows are contiguous, so this is one long dot product.
  [[nodiscard]] double lagged_sum(Index begin, Index end, Index lag) const override {
    const auto flat = [&](Index first) {
      return Eigen::Map<const Vector>(tangents_.data() + first * base_.size(),
                                      (end - begin) * base_.size());
    };
    return flat(begin).dot(flat(begin - lag));
  }

  [[nodiscard]] Matrix predict(const MatrixRef& weights, const Matrix& mean,
                               Index t) const override {
    Matrix out(weights.rows(), base_.size());
    for (Index i = 0; i < out.rows(); ++i) {
      out.row(i) = (1 - weights.row(i).sum()) * mean;
      for (Index lag = 0; lag < weights.cols(); ++lag) {
        if (weights(i, lag) != 0) out.row(i) += weights(i, lag) * tangents_.row(t - 1 - lag);
      }
      exp_into(base_, out.row(i), out.row(i));
    }
    return out;
  }

  [[nodiscard]] Matrix forecast_path(const MatrixRef& weights, const Matrix& mean, Index t,
                                     const Execution& /*execution*/) const override {
    return predict(weights, mean, t);
  }

  [[nodiscard]] Point row(Index t) const override {
    Point point(base_.size());
    exp_into(base_, tangents_.row(t), point);
    return point;
  }

 private:
  Point base_;
  Matrix tangents_;
};

}  // namespace

std::unique_ptr<Generators> offsets_from(const Point& base, Matrix tangents,
                                         const Execution& execution) {
  std::vector<bool> present(tangents.rows(), false);
  for (const Index t : present_rows(tangents, execution)) present[t] = true;
  for (Index t = 0; t < tangents.rows(); ++t) {
    if (!present[t]) tangents.row(t).setZero();
  }
  return std::make_unique<Offsets>(base, std::move(tangents), std::move(present));
}

}  // namespace spherecast::detail
