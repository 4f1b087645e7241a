#include <array>

#include "fixtures.hpp"
#include "mean/accumulator.hpp"
#include "support/numbers.hpp"
#include "support/ordering.hpp"

namespace spherecast::testing {
namespace {

using detail::PackedPoints;
using detail::WeightedSum;
using detail::Weights;

PackedPoints packed_points(const Matrix& points) {
  return {points, detail::given_order(points.rows()), {}};
}

Weights ramp(Index first, Index count) {
  Weights weights;
  weights.open(first, count) = Vector::LinSpaced(count, -0.5, 1.5) / detail::real(count);
  return weights;
}

WeightedSum gradient_of(const PackedPoints& packed, const Weights& weights, const Point& centre,
                        const Execution& execution) {
  WeightedSum result;
  detail::Requests requests;
  requests.add({&weights, centre.data(), &result});
  detail::Accumulator(packed, execution).sum_gradients(requests);
  return result;
}

}  // namespace

TEST_CASE("all kernels give theta over sine theta from 0 to near pi") {
  for (const Kernels kernels : kAllKernels) {
    for (const double widest : {1e-9, 0.24, 0.47, 0.79, 0.8, 2.0, 3.0}) {
      for (const Index count : {1, 15, 16, 333}) {
        const Vector angles = Vector::LinSpaced(count, widest / 7, widest);
        const Weights weights = ramp(0, count);
        const WeightedSum gradient = gradient_of(packed_points(on_equator(angles, 2)), weights,
                                                 Point::Unit(2, 0), {1, kernels, nullptr});
        const Vector versines = 1 - angles.array().cos();
        CHECK(std::abs(gradient.sum[1] - weights.values().dot(angles)) < 1e-14 * widest);
        CHECK(std::abs(gradient.spread.largest - versines.maxCoeff()) < 1e-15);
        CHECK(std::abs(gradient.spread.weighted - weights.values().cwiseAbs().dot(versines)) <
              1e-14);
      }
    }
  }
}

TEST_CASE("a batch of sums over any windows is each sum alone, to the last bit") {
  const Matrix points = simulated(60'000, 9);
  const PackedPoints packed = packed_points(points);
  const std::array<std::array<Weights, 3>, 4> batches = {{
      {ramp(0, 100), ramp(0, 100), ramp(0, 100)},
      {ramp(5, 200), ramp(47, 33), ramp(64, 16)},
      {ramp(59'999, 1), ramp(3, 2), ramp(9000, 300)},
      {ramp(1, 59'998), ramp(3000, 50'000), ramp(20'001, 7000)},
  }};
  for (const Kernels kernels : kAllKernels) {
    for (const auto& batch : batches) {
      std::array<WeightedSum, 3> results;
      detail::Requests requests;
      for (Index i = 0; i < 3; ++i) requests.add({&batch[i], points.row(i).data(), &results[i]});
      const Execution threaded{4, kernels, nullptr};
      detail::Accumulator accumulator(packed, threaded);

      accumulator.sum_points(requests);
      for (Index i = 0; i < 3; ++i) {
        const auto weights = batch[i].values();
        const auto window = points.middleRows(batch[i].first(), weights.size());
        CHECK(largest_gap(results[i].sum, weights.transpose().lazyProduct(window)) < 1e-13);
      }
      accumulator.sum_gradients(requests);
      for (Index i = 0; i < 3; ++i) {
        const WeightedSum alone =
            gradient_of(packed, batch[i], points.row(i), {1, kernels, nullptr});
        CHECK(results[i].sum == alone.sum);
        CHECK(results[i].spread.largest == alone.spread.largest);
      }
    }
  }
}

}  // namespace spherecast::testing
