#include "mean/solver.hpp"

#include <algorithm>
#include <vector>

#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail {
namespace {

using kernels::kBatch;

// A null is an empty place.
using Batch = std::array<Descent*, kBatch>;

// Calls `move` on each descent, drops those that are done, and returns the others' requests.
template <class Move>
Requests advance(Batch& batch, const Move& move) {
  Requests requests;
  for (Descent*& descent : batch) {
    if (descent != nullptr && std::invoke(move, *descent)) {
      requests.add(descent->request());
    } else {
      descent = nullptr;
    }
  }
  return requests;
}

void descend_together(Batch batch, Accumulator& accumulator) {
  Requests requests = advance(batch, [](const Descent&) { return true; });
  if (requests.count == 0) return;
  accumulator.sum_points(requests);
  requests = advance(batch, &Descent::start);
  for (; requests.count > 0; requests = advance(batch, &Descent::step)) {
    accumulator.sum_gradients(requests);
  }
}

}  // namespace

void descend(Descent& descent, const PackedPoints& packed, const Execution& execution) {
  Accumulator accumulator(packed, execution);
  descend_together({&descent}, accumulator);
}

Matrix solve_means(const PackedPoints& packed, const Means& means, const Execution& execution) {
  const double passes = means.estimator == Estimator::kIntrinsic ? 4 : 0.5;
  const double cost = 300 + means.window * (3 + passes * (1 + real(packed.dimension()) / 8));
  const Execution inner = serial(execution);

  Matrix out(means.count, packed.dimension());
  const auto solve_batches = [&](Index begin, Index end) {
    Accumulator accumulator(packed, inner);
    std::vector<Descent> descents(kBatch, Descent(packed, means.estimator));
    for (Index first = begin * kBatch; first < end * kBatch; first += kBatch) {
      const Index size = std::min(kBatch, means.count - first);
      Batch batch{};
      for (Index k = 0; k < size; ++k) {
        if (means.weigh(first + k, descents[k].weights())) batch[k] = &descents[k];
      }
      descend_together(batch, accumulator);
      for (Index k = 0; k < size; ++k) {
        if (batch[k] != nullptr && means.accept(first + k, descents[k])) {
          out.row(first + k) = descents[k].mean().point;
        } else {
          out.row(first + k).setConstant(kNaN);
        }
      }
    }
  };
  parallel_for((means.count + kBatch - 1) / kBatch, kBatch * cost, execution, solve_batches);
  return out;
}

}  // namespace spherecast::detail
