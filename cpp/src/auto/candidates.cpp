// Written by `make tune` (validation/tuning).
#include "auto/candidates.hpp"

namespace spherecast::detail {

std::vector<Candidate> candidates() {
  // clang-format off
  return {
      // noise, level, slope, damping, drift, AR, season, its change, smoothness, Huber, AR lags,
      // faint; and then the log prior
      {"robust mean", "fixed season",
       {1, 0, 0, 0, 0, 0, 1, 0, 2, 0.8, {}, 0}, 1},
      {"robust slow level", "fast-changing season",
       {1, 0.0001, 0, 0, 0, 0, 0.03, 1, 0, 0.8, {}, 0}, 1.31},
      {"slow trend", "slowly changing season",
       {1, 0.001, 3e-05, 0.9, 0.0001, 0, 0.1, 0.03, 3, 1.5, {}, 0}, 0.95},
      {"slow trend with lasting swings", "changing season",
       {1, 0, 0.0003, 0.98, 0.0003, 0.1, 10, 0.3, 2, 1.5, {0.95}, 0}, -0.04},
      {"slow level with lasting swings", "no season",
       {1, 0.01, 0, 0, 0, 0.1, 0, 0, 0, 5, {0.95}, 0}, 0.51},
      {"robust moving level", "fixed season",
       {1, 0.01, 0.0001, 0.98, 0, 0.1, 30, 0, 3, 0.5, {0.2}, 0}, 0.55},
      {"damped slope with swings", "changing season",
       {0.01, 0.003, 0.01, 0.9, 0, 0.3, 1, 1, 3, 5, {0.8}, 0}, -0.99},
      {"damped slope with lasting swings", "no season",
       {0.03, 0.03, 0.01, 0.9, 0, 1, 0, 0, 0, 3, {0.95}, 0}, -0.03},
      {"robust short slope with swings", "changing season",
       {0.1, 0.01, 0.03, 0.8, 0, 1, 300, 0.1, 0, 0.8, {0.9}, 0}, 0.11},
      {"robust slope under noise", "changing season",
       {1, 0, 0.1, 0.95, 0.0003, 0.3, 30, 1, 3, 1, {0.6}, 0}, -0.02},
      {"random walk", "slowly changing season",
       {0.1, 1, 0.003, 0.9, 0, 0.1, 1, 0.003, 2, 3, {0.98}, 0}, -0.37},
      {"random walk with drift", "changing season",
       {0, 1, 0.03, 0.98, 0.03, 0, 0.03, 0.1, 0, 1.5, {}, 0}, 1.05},
      {"random walk with local slope", "slowly changing season",
       {0.03, 1, 0.1, 0.95, 0, 0, 30, 0.03, 1, 5, {}, 0}, 0.91},
      {"momentum", "fixed season",
       {0, 0.3, 1, 0.995, 0, 0, 0.03, 0, 0, 5, {}, 0}, 0.76},
      {"mean with fitted autoregression", "slowly changing season",
       {0.001, 0, 0, 0, 0, 1, 1, 0.0003, 2, 1.5, {}, 0}, -0.58},
      {"straight trend with fitted autoregression", "fixed season",
       {0.001, 0, 0, 0, 10000, 1, 10000, 0, 0, 4, {}, 0}, 0.62},
      {"mean with fitted autoregression", "slowly changing season",
       {0.001, 0, 0, 0, 0, 1, 1, 0.0003, 2, 1.5, {}, 1}, 0.57},
      {"robust moving level", "fixed season",
       {1, 0.01, 0.0001, 0.98, 0, 0.1, 30, 0, 3, 0.5, {0.2}, 1}, 1.34},
      {"slow trend with lasting swings", "changing season",
       {1, 0, 0.0003, 0.98, 0.0003, 0.1, 10, 0.3, 2, 1.5, {0.95}, 1}, 0.19},
      {"random walk with drift", "changing season",
       {0, 1, 0.03, 0.98, 0.03, 0, 0.03, 0.1, 0, 1.5, {}, 1}, 1.9},
      {"slow trend", "slowly changing season",
       {1, 0.001, 3e-05, 0.9, 0.0001, 0, 0.1, 0.03, 3, 1.5, {}, 1}, 0.73},
      {"random walk", "slowly changing season",
       {0.1, 1, 0.003, 0.9, 0, 0.1, 1, 0.003, 2, 3, {0.98}, 1}, 0.22},
      {"robust mean", "fixed season",
       {1, 0, 0, 0, 0, 0, 1, 0, 2, 0.8, {}, 1}, 1.16},
      {"damped slope with swings", "changing season",
       {0.01, 0.003, 0.01, 0.9, 0, 0.3, 1, 1, 3, 5, {0.8}, 1}, -0.88},
      {"robust slope under noise", "changing season",
       {1, 0, 0.1, 0.95, 0.0003, 0.3, 30, 1, 3, 1, {0.6}, 1}, 0.24},
      {"robust slow level", "fast-changing season",
       {1, 0.0001, 0, 0, 0, 0, 0.03, 1, 0, 0.8, {}, 1}, 1.65},
      {"robust short slope with swings", "changing season",
       {0.1, 0.01, 0.03, 0.8, 0, 1, 300, 0.1, 0, 0.8, {0.9}, 1}, -0.09},
      {"straight trend with fitted autoregression", "fixed season",
       {0.001, 0, 0, 0, 10000, 1, 10000, 0, 0, 4, {}, 1}, -0.78},
  };
  // clang-format on
}

}  // namespace spherecast::detail
