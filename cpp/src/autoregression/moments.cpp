#include "autoregression/moments.hpp"

#include <algorithm>

#include "autoregression/levinson.hpp"
#include "sphere/checks.hpp"
#include "spherecast/autoregression.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace detail {

Matrix total_of(const Generators& generators, Index begin, Index end, const Execution& execution) {
  // Parts of a large sum would each be as large, so only small ones are split.
  constexpr double kLargestSplitCost = 4096;
  if (generators.cost() > kLargestSplitCost) return generators.sum(begin, end);
  return parallel_sum(end - begin, generators.cost(), execution, [&](Index from, Index to) {
    return generators.sum(begin + from, begin + to);
  });
}

Vector lagged_sums(const Generators& generators, Index begin, Index end, Index floor, Index max_lag,
                   const Execution& execution) {
  // Every lag reads a block while it is in the cache.
  constexpr Index kBlock = 256;
  const auto part = [&](Index from, Index to) {
    Matrix sums = Matrix::Zero(max_lag + 1, 1);
    for (Index first = begin + from; first < begin + to; first += kBlock) {
      const Index last = std::min(first + kBlock, begin + to);
      for (Index lag = 0; lag <= max_lag && floor + lag < last; ++lag) {
        sums(lag, 0) += generators.lagged_sum(std::max(first, floor + lag), last, lag);
      }
    }
    return sums;
  };
  return parallel_sum(end - begin, real(max_lag + 1) * generators.cost() / 2, execution, part);
}

Moments moments_of(const Generators& generators, Index max_lag, const Execution& execution) {
  const Index size = generators.size();
  Vector present(size);
  for (Index t = 0; t < size; ++t) present[t] = generators.present(t) ? 1 : 0;

  Moments moments{total_of(generators, 0, size, execution) / std::max(1.0, present.sum()),
                  lagged_sums(generators, 0, size, 0, max_lag, execution), Vector(max_lag + 1)};
  Vector along(size);
  parallel_for(size, generators.cost(), execution, [&](Index begin, Index end) {
    along.segment(begin, end - begin) = generators.inner(moments.mean, begin, end);
  });
  const double squared_mean = generators.squared_norm(moments.mean);
  parallel_for(max_lag + 1, 2 * real(size), execution, [&](Index begin, Index end) {
    for (Index lag = begin; lag < end; ++lag) {
      const Index pairs = size - lag;
      moments.counts[lag] = present.head(pairs).dot(present.tail(pairs));
      moments.sums[lag] += moments.counts[lag] * squared_mean -
                           along.head(pairs).dot(present.tail(pairs)) -
                           along.tail(pairs).dot(present.head(pairs));
    }
  });
  return moments;
}

}  // namespace detail

Vector autocovariances(const MatrixRef& vectors, Index max_lag) {
  detail::require(vectors.cols() > 0 && max_lag >= 0 && max_lag < vectors.rows(), "the lag is ",
                  max_lag, "; give one from 0 to below the number of rows, ", vectors.rows());
  detail::require_finite(vectors, "vectors");
  // Moving the origin to the first row keeps a large average from cancelling.
  const auto generators =
      detail::offsets_from(Point::Zero(vectors.cols()), vectors.rowwise() - vectors.row(0), {});
  const detail::Moments moments = detail::moments_of(*generators, max_lag, {});
  return moments.sums.cwiseQuotient(moments.counts);
}

Vector yule_walker(const VectorRef& autocovariances) {
  const Index order = autocovariances.size() - 1;
  detail::require(order >= 1 && order <= kMaxOrder, "give lags 0 to p, for p from 1 to ",
                  kMaxOrder);
  const detail::NestedFits fits = detail::levinson(autocovariances);
  detail::require(fits.stable == order, "the autocovariances give a singular or explosive model ",
                  "from order ", fits.stable + 1, " on; use a lower order");
  return fits.coefficients.row(order - 1);
}

}  // namespace spherecast
