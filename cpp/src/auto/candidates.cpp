#include "auto/candidates.hpp"

namespace spherecast::detail {

// The values come from a coordinate search for release 0.1, whose program is lost. `make tune`
// searches for others, and docs/accuracy.md shows that those do no better on unseen series. Change
// validation/tuning/pool.py with this table.
std::vector<Candidate> candidates() {
  // clang-format off
  return {
      // noise, level, slope, damping, drift, AR, season, its change, smoothness, Huber, AR lags
      {"robust mean", "fixed season",
       {1, 0, 0, 0, 0, 0, 1, 0, 2, 0.8, {}}},
      {"robust slow level", "fast-changing season",
       {1, 1e-4, 0, 0, 0, 0, 0.03, 1, 0, 0.8, {}}},
      {"slow trend", "slowly changing season",
       {1, 0.001, 3e-5, 0.9, 1e-4, 0, 0.1, 0.03, 3, 1.5, {}}},
      {"slow trend with lasting swings", "changing season",
       {1, 0, 3e-4, 0.98, 3e-4, 0.1, 10, 0.3, 2, 1.5, {0.95}}},
      {"robust straight trend with brief swings", "fixed season",
       {0.003, 3e-4, 3e-4, 0.98, 1, 1, 3, 3e-6, 3, 1, {0.6}}},
      {"slow level with lasting swings", "no season",
       {1, 0.01, 0, 0, 0, 0.1, 0, 0, 0, 5, {0.95}}},
      {"robust moving level", "fixed season",
       {1, 0.01, 1e-4, 0.98, 0, 0.1, 30, 0, 3, 0.5, {0.2}}},
      {"damped slope with swings", "changing season",
       {0.01, 0.003, 0.01, 0.9, 0, 0.3, 1, 1, 3, 5, {0.8}}},
      {"damped slope with lasting swings", "no season",
       {0.03, 0.03, 0.01, 0.9, 0, 1, 0, 0, 0, 3, {0.95}}},
      {"robust short slope with swings", "changing season",
       {0.1, 0.01, 0.03, 0.8, 0, 1, 300, 0.1, 0, 0.8, {0.9}}},
      {"robust slope under noise", "changing season",
       {1, 0, 0.1, 0.95, 3e-4, 0.3, 30, 1, 3, 1, {0.6}}},
      {"random walk", "slowly changing season",
       {0.1, 1, 0.003, 0.9, 0, 0.1, 1, 0.003, 2, 3, {0.98}}},
      {"random walk with drift", "changing season",
       {0, 1, 0.03, 0.98, 0.03, 0, 0.03, 0.1, 0, 1.5, {}}},
      {"random walk with local slope", "slowly changing season",
       {0.03, 1, 0.1, 0.95, 0, 0, 30, 0.03, 1, 5, {}}},
      {"momentum", "fixed season",
       {0, 0.3, 1, 0.995, 0, 0, 0.03, 0, 0, 5, {}}},
      {"mean with fitted autoregression", "slowly changing season",
       {0.001, 0, 0, 0, 0, 1, 1, 3e-4, 2, 1.5, {}}},
      {"straight trend with fitted autoregression", "fixed season",
       {0.001, 0, 0, 0, 1e4, 1, 1e4, 0, 0, 4, {}}},
  };
  // clang-format on
}

}  // namespace spherecast::detail
