#include "auto/bank.hpp"

namespace spherecast::detail {

// The values come from a coordinate search on a coarse grid, which minimised the combination's
// error over many real series; docs/accuracy.md names them, and those that were held out.
std::vector<Candidate> candidates() {
  // clang-format off
  return {
      // noise, level, slope, damping, drift, transient, season, its change, smoothness, outlier, AR
      {"fixed level and brief swings", "no season", 0,
       {0.1, 0, 0, 0, 0, 1, 0, 0, 0, 1.5, {0.4}}},
      {"robust fixed level", "fixed season", 1,
       {1, 0, 0, 0, 0, 0, 1, 0, 2, 0.8, {}}},
      {"robust slow level and lasting swings", "faint fixed season", 1,
       {1, 3e-4, 0, 0, 0, 0.3, 0.03, 0, 2, 0.8, {0.8}}},
      {"slow trend", "faint season", 1,
       {1, 0.001, 1e-4, 0.7, 1e-4, 0.01, 0.1, 0.03, 3, 1.5, {0.2}}},
      {"slow trend and lasting swings", "changing season", 0,
       {1, 0, 3e-4, 0.98, 3e-4, 0.1, 10, 0.1, 1, 1.5, {0.95}}},
      {"robust straight trend and brief swings", "fixed season", 0,
       {0.01, 3e-4, 3e-4, 0.98, 1, 1, 3, 3e-6, 3, 0.8, {0.4}}},
      {"slow level and lasting swings", "no season", 0,
       {1, 0.01, 0, 0, 0, 0.1, 0, 0, 0, 5, {0.95}}},
      {"slow level", "changing season", 0,
       {1, 0.01, 0, 0, 0, 0, 30, 0.3, 2, 3, {}}},
      {"robust slow trend and brief swings", "fixed season", 1,
       {1, 0.01, 3e-5, 0.98, 1e-6, 0.1, 30, 0, 3, 0.8, {0.2}}},
      {"damped slope and lasting swings", "changing season", -1,
       {0.01, 0.003, 0.01, 0.9, 0, 0.3, 1, 1, 2, 5, {0.8}}},
      {"robust damped slope and lasting swings", "changing season", 0,
       {0.1, 0.01, 0.03, 0.8, 0, 0.3, 30, 0.1, 0, 0.8, {0.9}}},
      {"damped slope and lasting swings", "season", 0,
       {0.03, 0.03, 0.03, 0.9, 0, 1, 30, 0.001, 1, 3, {0.95}}},
      {"random walk with slope and lasting swings", "faint season", 0,
       {0.1, 1, 0.003, 0.9, 0, 0.1, 0.1, 0.003, 0, 5, {0.95}}},
      {"local slope", "faint changing season", 1,
       {0, 1, 0.03, 0.95, 0.03, 0, 0.1, 0.1, 2, 1.5, {}}},
      {"robust local slope and brief swings", "changing season", 0,
       {1, 0, 0.3, 0.95, 3e-4, 0.3, 30, 1, 3, 1, {0.6}}},
      {"local slope", "faint season", 2,
       {0, 0.3, 1, 0.98, 1e-6, 3e-4, 0.03, 0.001, 0, 5, {0.9}}},
      {"straight trend and fitted autoregression", "fixed season", -2,
       {0.001, 0, 0, 0, 1e4, 1, 1e4, 0, 0, 4, {}}},
      {"slow level and fitted autoregression", "season", 0,
       {0.001, 3e-5, 0, 0, 0, 1, 1, 0.001, 2, 2, {}}},
  };
  // clang-format on
}

}  // namespace spherecast::detail
