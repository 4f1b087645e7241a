#include "mean/solver.hpp"

#include <algorithm>
#include <vector>

#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail {
namespace {

using kernels::kBatch;

// A null is an empty place.
using Party = std::array<Descent*, kBatch>;

// Calls `move` on each descent, sends those that are done away, and returns the others' errands.
template <class Move>
Errands advance(Party& party, const Move& move) {
  Errands errands;
  for (Descent*& descent : party) {
    if (descent != nullptr && std::invoke(move, *descent)) {
      errands.add(descent->errand());
    } else {
      descent = nullptr;
    }
  }
  return errands;
}

void descend_together(Party party, Summer& summer) {
  Errands errands = advance(party, [](const Descent&) { return true; });
  if (errands.count == 0) return;
  summer.sum_points(errands);
  errands = advance(party, &Descent::start);
  for (; errands.count > 0; errands = advance(party, &Descent::step)) summer.sum_pulls(errands);
}

}  // namespace

void descend(Descent& descent, const Cloud& cloud, const Execution& execution) {
  Summer summer(cloud, execution);
  descend_together({&descent}, summer);
}

Matrix solve_means(const Cloud& cloud, const Means& means, const Execution& execution) {
  const double passes = means.estimator == Estimator::kIntrinsic ? 4 : 0.5;
  const double cost = 300 + means.window * (3 + passes * (1 + real(cloud.dimension()) / 8));
  const Execution inner = serial(execution);

  Matrix out(means.count, cloud.dimension());
  const auto solve_batches = [&](Index begin, Index end) {
    Summer summer(cloud, inner);
    std::vector<Descent> descents(kBatch, Descent(cloud, means.estimator));
    for (Index first = begin * kBatch; first < end * kBatch; first += kBatch) {
      const Index size = std::min(kBatch, means.count - first);
      Party party{};
      for (Index k = 0; k < size; ++k) {
        if (means.weigh(first + k, descents[k].weights())) party[k] = &descents[k];
      }
      descend_together(party, summer);
      for (Index k = 0; k < size; ++k) {
        if (party[k] != nullptr && means.accept(first + k, descents[k])) {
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
