#include "regression/curve.hpp"

#include <algorithm>
#include <utility>

#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"

namespace spherecast::detail {
namespace {

constexpr Index kNodes = 40;

// Rows [begin, end) of the places, which span centre -+ radius.
struct Piece {
  Index begin;
  Index end;
  double centre;
  double radius;
};

Piece piece_of(const VectorRef& places, Index begin, Index end) {
  const double radius = (places[end - 1] - places[begin]) / 2;
  return {begin, end, places[begin] + radius, radius};
}

// Row k holds T_k at the Chebyshev nodes, so row 1 holds the nodes.
const Matrix& polynomials_at_nodes() {
  static const Matrix kTable = Matrix::NullaryExpr(kNodes, kNodes, [](Index k, Index node) {
    return std::cos(kPi * real(k * (2 * node + 1) % (4 * kNodes)) / real(2 * kNodes));
  });
  return kTable;
}

// d x kNodes.
Matrix coefficients_of(const MatrixRef& samples, const Execution& execution) {
  Matrix coefficients = products(samples.transpose(), polynomials_at_nodes(), execution);
  coefficients *= 2 / real(kNodes);
  coefficients.col(0) /= 2;
  return coefficients;
}

// False for NaN too.
bool resolved(const Matrix& coefficients) { return coefficients.rightCols(3).norm() < 1e-12; }

void evaluate(const Piece& piece, const Matrix& coefficients, const VectorRef& places, Matrix& out,
              const Execution& execution) {
  constexpr Index kBlock = 48;
  const double cost = 100 + 10 * real(out.cols());
  parallel_for(piece.end - piece.begin, cost, execution, [&](Index begin, Index end) {
    Eigen::Matrix<double, kBlock, kNodes, Eigen::RowMajor> basis;
    for (Index first = piece.begin + begin; first < piece.begin + end; first += kBlock) {
      const Index count = std::min(kBlock, piece.begin + end - first);
      for (Index i = 0; i < count; ++i) {
        basis(i, 0) = 1;
        basis(i, 1) = (places[first + i] - piece.centre) / piece.radius;
      }
      for (Index k = 2; k < kNodes; ++k) {
        for (Index i = 0; i < count; ++i) {
          basis(i, k) = 2 * basis(i, 1) * basis(i, k - 1) - basis(i, k - 2);
        }
      }
      out.middleRows(first, count).setZero();
      add_products(basis.topRows(count), coefficients, out.middleRows(first, count), execution);
      for (Index row = first; row < first + count; ++row) out.row(row) *= 1 / out.row(row).norm();
    }
  });
}

class Pieces {
 public:
  explicit Pieces(const VectorRef& places) : places_(places) {}

  // Cuts `whole` into `parts` of equal width, and keeps those that are worth interpolating.
  void cut(const Piece& whole, double parts) {
    const double width = 2 * whole.radius / parts;
    const double* const data = places_.data();
    for (Index begin = whole.begin; begin < whole.end;) {
      const Index end =
          std::upper_bound(data + begin, data + whole.end, data[begin] + width * (1 + 1e-9)) - data;
      const Piece piece = piece_of(places_, begin, end);
      if (end - begin > kNodes + kNodes / 4 && piece.radius > 1e-6 * std::abs(piece.centre)) {
        pending_.push_back(piece);
      } else {
        for (Index row = begin; row < end; ++row) unsolved_.push_back(row);
      }
      begin = end;
    }
  }

  std::vector<Piece> take_pending() { return std::exchange(pending_, {}); }
  std::vector<Index> take_unsolved() { return std::exchange(unsolved_, {}); }

 private:
  const VectorRef& places_;
  std::vector<Piece> pending_;
  std::vector<Index> unsolved_;
};

}  // namespace

std::vector<Index> interpolate_curve(const VectorRef& places, double width, const Sampler& sample,
                                     Matrix& out, const Execution& execution) {
  if (places.size() == 0) return {};
  Pieces pieces(places);
  const Piece whole = piece_of(places, 0, places.size());
  pieces.cut(whole, std::max(1.0, std::ceil(2 * whole.radius / width)));

  for (auto round = pieces.take_pending(); !round.empty(); round = pieces.take_pending()) {
    Vector nodes(length_of(round) * kNodes);
    for (Index i = 0; i < length_of(round); ++i) {
      nodes.segment(i * kNodes, kNodes) =
          round[i].centre + round[i].radius * polynomials_at_nodes().row(1).array();
    }
    const Matrix samples = sample(nodes);
    for (Index i = 0; i < length_of(round); ++i) {
      const Matrix coefficients =
          coefficients_of(samples.middleRows(i * kNodes, kNodes), execution);
      if (resolved(coefficients)) {
        evaluate(round[i], coefficients, places, out, execution);
      } else {
        pieces.cut(round[i], 2);
      }
    }
  }
  return pieces.take_unsolved();
}

}  // namespace spherecast::detail
