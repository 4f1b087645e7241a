#include <algorithm>
#include <vector>

#include "rcompat/rcompat.hpp"
#include "rcompat/sampler.hpp"
#include "sphere/checks.hpp"
#include "spherecast/sphere.hpp"
#include "support/brent.hpp"
#include "support/numbers.hpp"
#include "support/ordering.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast::detail::rcompat {
namespace {

// The numbers in this file are those of R's frechet, whose choices it reproduces.

// Each run of `folds` points is a permutation of the folds. Where two runs meet in the same fold,
// one point changes places, so that neighbours are never held out together.
std::vector<Index> draw_folds(Index count, Index folds, Sampler& sampler) {
  std::vector<Index> fold_of;
  while (length_of(fold_of) < count) {
    const std::vector<Index> run = sampler.permutation(folds);
    if (!fold_of.empty() && fold_of.back() == run.front()) {
      std::iter_swap(fold_of.end() - 1, fold_of.end() - 2);
    }
    fold_of.insert(fold_of.end(), run.begin(), run.end());
  }
  fold_of.resize(count);
  return fold_of;
}

// How many bandwidths R takes a kernel to reach.
double reach_of(Kernel kernel) {
  if (kernel == Kernel::kGauss) return 3;
  return kernel == Kernel::kGausvar ? 2.5 : 1;
}

}  // namespace

std::pair<double, double> bandwidth_range(const VectorRef& xin, const VectorRef& xout,
                                          Kernel kernel) {
  require_finite(xin, "xin");
  require_finite(xout, "xout");
  std::vector<double> x(xin.begin(), xin.end());
  std::sort(x.begin(), x.end());
  x.erase(std::unique(x.begin(), x.end()), x.end());
  require(x.size() >= 2, "too few rows: xin needs at least two distinct values");

  // The kernel must span every gap, and find two distinct x from each output point.
  double widest = 0;
  for (Index i = 1; i < length_of(x); ++i) widest = std::max(widest, x[i] - x[i - 1]);
  for (const double at : xout) widest = std::max({widest, x[1] - at, at - x[x.size() - 2]});

  const double least = widest * 1.1 / reach_of(kernel);
  const double third = (x.back() - x.front()) / 3;
  require(std::isfinite(least + third), "xin or xout is too large; rescale them");
  if (least <= third) return {least, third};
  return {least, least > third * 1.5 ? least * 1.01 : third * 1.5};
}

double choose_bandwidth(const VectorRef& xin, const MatrixRef& yin, const VectorRef& xout,
                        Kernel kernel, std::int32_t seed, const Execution& execution) {
  require(xin.size() == yin.rows(), "xin has ", xin.size(), " values and yin has ", yin.rows(),
          " rows; give one value for each row");
  const auto [least, greatest] = bandwidth_range(xin, xout, kernel);
  const std::vector<Index> order = ascending_order(xin);
  const auto columns = Eigen::seqN(0, yin.cols());
  const Vector x = xin(order);
  const Matrix y = unit_points(yin, "yin")(order, columns);

  const double fifth = (x.maxCoeff() - x.minCoeff()) / 5;
  const Index first = (x.array() <= x.minCoeff() + fifth).count();
  const Index count = (x.array() < x.maxCoeff() - fifth).count() - first;
  require(count > 0, "no xin lies in the middle three fifths of its range, where the bandwidth is ",
          "cross-validated; give a bw from ", least, " to ", greatest);
  const Index folds = count > 30 ? 10 : count;

  Sampler sampler(seed);
  const auto loss = [&](double bandwidth) {
    // R draws new folds for every bandwidth that it tries.
    const std::vector<Index> fold_of = draw_folds(count, folds, sampler);
    Matrix predicted(count, y.cols());
    for (Index fold = 0; fold < folds; ++fold) {
      poll(execution);
      std::vector<Index> kept;
      std::vector<Index> held;
      for (Index row = 0; row < x.size(); ++row) {
        const bool in_fold = row >= first && row < first + count && fold_of[row - first] == fold;
        (in_fold ? held : kept).push_back(row);
      }
      const Matrix fitted = local_frechet(x(kept), y(kept, columns), x(held), bandwidth,
                                          {kernel, Estimator::kExtrinsic}, execution);
      for (Index i = 0; i < fitted.rows(); ++i) predicted.row(held[i] - first) = fitted.row(i);
    }
    return sphere::distance(predicted, y.middleRows(first, count)).squaredNorm() / real(count);
  };
  return brent_minimum(loss, least, greatest);
}

}  // namespace spherecast::detail::rcompat
