#include "support/brent.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace spherecast::detail {
namespace {

struct Probe {
  double at;
  double loss;
};

// The move from `best` to the vertex of the parabola through three probes, if there is one.
std::optional<double> move_to_vertex(Probe best, Probe second, Probe third) {
  const double a = (best.at - second.at) * (best.loss - third.loss);
  const double b = (best.at - third.at) * (best.loss - second.loss);
  if (a == b) return std::nullopt;
  return ((best.at - third.at) * b - (best.at - second.at) * a) / (2 * (a - b));
}

}  // namespace

double brent_minimum(const std::function<double(double)>& loss, double lower, double upper,
                     double tolerance) {
  const double golden = (3 - std::sqrt(5.0)) / 2;
  const double start = lower + golden * (upper - lower);
  Probe best{start, loss(start)};
  Probe second = best;
  Probe third = best;
  double move = 0;
  double earlier_move = 0;

  while (true) {
    const double middle = (lower + upper) / 2;
    const double least_move = 0x1p-26 * std::abs(best.at) + tolerance / 3;
    if (std::abs(best.at - middle) <= 2 * least_move - (upper - lower) / 2) return best.at;

    const std::optional<double> vertex =
        std::abs(earlier_move) > least_move ? move_to_vertex(best, second, third) : std::nullopt;
    if (vertex && std::abs(*vertex) < std::abs(earlier_move) / 2 && best.at + *vertex > lower &&
        best.at + *vertex < upper) {
      earlier_move = move;
      move = *vertex;
      if (best.at + move - lower < 2 * least_move || upper - best.at - move < 2 * least_move) {
        move = best.at < middle ? least_move : -least_move;
      }
    } else {
      earlier_move = (best.at < middle ? upper : lower) - best.at;
      move = golden * earlier_move;
    }

    const double at = best.at + std::max(std::abs(move), least_move) * (move > 0 ? 1 : -1);
    const Probe probe{at, loss(at)};
    if (probe.loss <= best.loss) {
      (at < best.at ? upper : lower) = best.at;
      third = second;
      second = best;
      best = probe;
      continue;
    }
    (at < best.at ? lower : upper) = at;
    if (probe.loss <= second.loss || second.at == best.at) {
      third = second;
      second = probe;
    } else if (probe.loss <= third.loss || third.at == best.at || third.at == second.at) {
      third = probe;
    }
  }
}

}  // namespace spherecast::detail
