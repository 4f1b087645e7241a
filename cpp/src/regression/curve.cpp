#include "regression/curve.hpp"

#include <algorithm>
#include <utility>

#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"

namespace spherecast::detail {
namespace {

// Measured: a Gaussian fit to close points takes about five nodes to a bandwidth and five more. A
// few are added for safety.
constexpr double kBandwidthsInPiece = 6.5;
constexpr double kNodesInBandwidth = 5;
constexpr double kFewestNodes = 9;

// A piece is resolved if its last coefficients are this small: under a third of the promised 1e-11.
constexpr Index kLastCoefficients = 3;
constexpr double kResolved = 3e-12;

// By convention, interpolation pays from this many places to a node.
constexpr double kPlacesPerNode = 1.25;

// Guards against rounding, relative to a piece's width and to its centre.
constexpr double kWidthRounding = 1e-9;
constexpr double kNarrowestPiece = 1e-6;

// Rows [begin, end) of the places, which span centre -+ radius.
struct Piece {
  Index begin;
  Index end;
  double centre;
  double radius;
  Index nodes;
};

// Fills each column of `basis` with the Chebyshev polynomials at the value in its row 1.
void complete_basis(Eigen::Ref<Matrix> basis) {
  basis.row(0).setOnes();
  for (Index k = 2; k < basis.rows(); ++k) {
    basis.row(k) = 2 * basis.row(1).cwiseProduct(basis.row(k - 1)) - basis.row(k - 2);
  }
}

Vector chebyshev_nodes(Index count) {
  return Vector::NullaryExpr(
      count, [=](Index i) { return std::cos(kPi * (real(i) + 0.5) / real(count)); });
}

// nodes x d.
Matrix coefficients_of(const MatrixRef& samples, const Execution& execution) {
  const Index nodes = samples.rows();
  Matrix basis(nodes, nodes);
  basis.row(1) = chebyshev_nodes(nodes);
  complete_basis(basis);
  // Taking off the first sample keeps the recurrence's rounding in proportion to the movement.
  const Matrix moves = (samples.rowwise() - samples.row(0)) * (2 / real(nodes));
  Matrix coefficients(nodes, samples.cols());
  combine(basis.transpose(), moves, coefficients, execution);
  coefficients.row(0) = coefficients.row(0) / 2 + samples.row(0);
  return coefficients;
}

// False for NaN too.
bool resolved(const Matrix& coefficients) {
  return coefficients.bottomRows(kLastCoefficients).norm() < kResolved;
}

void evaluate(const Piece& piece, const Matrix& coefficients, const VectorRef& places, Matrix& out,
              const Execution& execution) {
  constexpr Index kBlock = 48;
  const double cost = 40 + 5 * real(out.cols());
  parallel_for(piece.end - piece.begin, cost, execution, [&](Index begin, Index end) {
    Matrix basis(piece.nodes, kBlock);
    for (Index first = piece.begin + begin; first < piece.begin + end; first += kBlock) {
      const Index count = std::min(kBlock, piece.begin + end - first);
      basis.row(1).head(count) =
          (places.segment(first, count).array() - piece.centre) / piece.radius;
      complete_basis(basis.leftCols(count));
      combine(basis.leftCols(count), coefficients, out.middleRows(first, count), execution);
      // So near to length 1, a Newton step normalises.
      for (Index row = first; row < first + count; ++row) {
        out.row(row) *= 1.5 - 0.5 * out.row(row).squaredNorm();
      }
    }
  });
}

class Pieces {
 public:
  Pieces(const VectorRef& places, double bandwidth) : places_(places), bandwidth_(bandwidth) {
    const Piece whole = piece_of(0, places.size());
    cut(whole, std::max(1.0, std::ceil(2 * whole.radius / bandwidth / kBandwidthsInPiece)));
  }

  // Cuts `whole` into `parts` of equal width, and keeps those that are worth interpolating.
  void cut(const Piece& whole, double parts) {
    const double width = 2 * whole.radius / parts;
    const double* const data = places_.data();
    for (Index begin = whole.begin; begin < whole.end;) {
      const Index end = std::upper_bound(data + begin, data + whole.end,
                                         data[begin] + width * (1 + kWidthRounding)) -
                        data;
      const Piece piece = piece_of(begin, end);
      // Far from 0, rounding would move the nodes of a very narrow piece.
      if (real(end - begin) > kPlacesPerNode * real(piece.nodes) &&
          piece.radius > kNarrowestPiece * std::abs(piece.centre)) {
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
  [[nodiscard]] Piece piece_of(Index begin, Index end) const {
    const double radius = (places_[end - 1] - places_[begin]) / 2;
    const double wanted =
        kFewestNodes + kNodesInBandwidth * std::min(2 * radius / bandwidth_, kBandwidthsInPiece);
    // A batch of means reads all its points, however few means it has.
    const Index nodes = kernels::kBatch * rounded(wanted / kernels::kBatch);
    return {begin, end, places_[begin] + radius, radius, nodes};
  }

  const VectorRef& places_;
  double bandwidth_;
  std::vector<Piece> pending_;
  std::vector<Index> unsolved_;
};

}  // namespace

std::vector<Index> interpolate_curve(const VectorRef& places, double bandwidth,
                                     const Sampler& sample, Matrix& out,
                                     const Execution& execution) {
  if (places.size() == 0) return {};
  Pieces pieces(places, bandwidth);
  for (auto round = pieces.take_pending(); !round.empty(); round = pieces.take_pending()) {
    std::vector<double> nodes;
    for (const Piece& piece : round) {
      for (const double node : chebyshev_nodes(piece.nodes)) {
        nodes.push_back(piece.centre + piece.radius * node);
      }
    }
    const Matrix samples = sample(Eigen::Map<const Vector>(nodes.data(), length_of(nodes)));
    Index first = 0;
    for (const Piece& piece : round) {
      const Matrix coefficients =
          coefficients_of(samples.middleRows(first, piece.nodes), execution);
      first += piece.nodes;
      if (resolved(coefficients)) {
        evaluate(piece, coefficients, places, out, execution);
      } else {
        pieces.cut(piece, 2);
      }
    }
  }
  return pieces.take_unsolved();
}

}  // namespace spherecast::detail
