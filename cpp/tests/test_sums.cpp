#include <array>

#include "fixtures.hpp"
#include "mean/summer.hpp"
#include "support/numbers.hpp"
#include "support/ordering.hpp"

namespace spherecast::testing {
namespace {

using detail::Cloud;
using detail::Tally;
using detail::Weights;

Cloud cloud_of(const Matrix& points) { return {points, detail::given_order(points.rows()), {}}; }

Weights ramp(Index first, Index count) {
  Weights weights;
  weights.open(first, count) = Vector::LinSpaced(count, -0.5, 1.5) / detail::real(count);
  return weights;
}

Tally pull_of(const Cloud& cloud, const Weights& weights, const Point& centre,
              const Execution& execution) {
  Tally tally;
  detail::Errands errands;
  errands.add({&weights, centre.data(), &tally});
  detail::Summer(cloud, execution).sum_pulls(errands);
  return tally;
}

}  // namespace

TEST_CASE("all kernels give theta over sine theta from 0 to near pi") {
  for (const Kernels kernels : kAllKernels) {
    for (const double widest : {1e-9, 0.24, 0.47, 0.79, 0.8, 2.0, 3.0}) {
      for (const Index count : {1, 15, 16, 333}) {
        const Vector angles = Vector::LinSpaced(count, widest / 7, widest);
        const Weights weights = ramp(0, count);
        const Tally pull = pull_of(cloud_of(on_equator(angles, 2)), weights, Point::Unit(2, 0),
                                   {1, kernels, nullptr});
        const Vector versines = 1 - angles.array().cos();
        CHECK(std::abs(pull.sum[1] - weights.values().dot(angles)) < 1e-14 * widest);
        CHECK(std::abs(pull.spread.largest - versines.maxCoeff()) < 1e-15);
        CHECK(std::abs(pull.spread.weighted - weights.values().cwiseAbs().dot(versines)) < 1e-14);
      }
    }
  }
}

TEST_CASE("a batch of sums over any windows is each sum alone, to the last bit") {
  const Matrix points = simulated(60'000, 9);
  const Cloud cloud = cloud_of(points);
  const std::array<std::array<Weights, 3>, 4> batches = {{
      {ramp(0, 100), ramp(0, 100), ramp(0, 100)},
      {ramp(5, 200), ramp(47, 33), ramp(64, 16)},
      {ramp(59'999, 1), ramp(3, 2), ramp(9000, 300)},
      {ramp(1, 59'998), ramp(3000, 50'000), ramp(20'001, 7000)},
  }};
  for (const Kernels kernels : kAllKernels) {
    for (const auto& batch : batches) {
      std::array<Tally, 3> tallies;
      detail::Errands errands;
      for (Index i = 0; i < 3; ++i) errands.add({&batch[i], points.row(i).data(), &tallies[i]});
      const Execution threaded{4, kernels, nullptr};
      detail::Summer summer(cloud, threaded);

      summer.sum_points(errands);
      for (Index i = 0; i < 3; ++i) {
        const auto weights = batch[i].values();
        const auto window = points.middleRows(batch[i].first(), weights.size());
        CHECK(largest_gap(tallies[i].sum, weights.transpose().lazyProduct(window)) < 1e-13);
      }
      summer.sum_pulls(errands);
      for (Index i = 0; i < 3; ++i) {
        const Tally alone = pull_of(cloud, batch[i], points.row(i), {1, kernels, nullptr});
        CHECK(tallies[i].sum == alone.sum);
        CHECK(tallies[i].spread.largest == alone.spread.largest);
      }
    }
  }
}

}  // namespace spherecast::testing
