// Takes a batch of weighted sums in one pass over the points.
#pragma once

#include <array>

#include "mean/packed_points.hpp"

namespace spherecast::detail {

struct WeightedSum {
  Point sum;
  kernels::Spread spread;
};

/// What to sum, and where the answer goes.
struct Request {
  const Weights* weights;
  const double* centre;
  WeightedSum* result;
};

/// The first `count` requests.
struct Requests {
  std::array<Request, kernels::kBatch> items{};
  Index count = 0;

  void add(const Request& request) { items[count++] = request; }
};

/// A sum is the same to the last bit in any batch, and on any number of threads.
class Accumulator {
 public:
  /// Both arguments must outlive this object.
  Accumulator(const PackedPoints& packed, const Execution& execution);

  /// Each overwrites the requests' results, with what the kernel of its name sums.
  void sum_points(const Requests& requests) { take(kernels_.add_points, requests); }
  void sum_gradients(const Requests& requests) { take(kernels_.add_gradients, requests); }

 private:
  void take(kernels::Summation kernel, const Requests& requests);
  void take_within(StripRange range, kernels::Summation kernel, const Requests& requests);

  const PackedPoints& packed_;
  const Execution& execution_;
  const kernels::KernelSet& kernels_;
  Aligned partials_;
};

}  // namespace spherecast::detail
