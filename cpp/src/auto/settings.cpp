#include "auto/settings.hpp"

#include "spherecast/auto.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

Settings version_1() {
  Settings settings;
  settings.algorithm = 1;

  // Conventions that bound the cost of a long series.
  settings.window_rows = 2048;
  settings.window_cycles = 8;
  settings.window_strides = 4;

  // Empirical, on the series that docs/accuracy.md names. The leads are nearly even in log(lead).
  settings.leads = {1, 3, 8, 21};
  settings.straight_share = 0.5;
  settings.huber_memory = 30;

  // Conventions. A candidate's disturbances have variances of at most 1, so the first is nearly
  // diffuse and costs six digits, and the second is reached only while a state is unknown.
  settings.level_prior_variance = 1e6;
  settings.huber_diffuse_variance = 300;

  // Rounding turns a mean of this length by about 1e-10 rad.
  settings.shortest_mean = 1e-6;
  return settings;
}

// Its regression is defined by design/ and auto/regression.cpp.
Settings version_2() {
  Settings settings = version_1();
  settings.algorithm = 2;
  settings.covariates = true;
  return settings;
}

}  // namespace

Settings settings_of(int algorithm) {
  static_assert(kAutoAlgorithm == 2, "give the new version its settings");
  require(algorithm >= 1 && algorithm <= kAutoAlgorithm, "Auto's plan is of algorithm ", algorithm,
          ", and the newest that this version knows is ", kAutoAlgorithm, "; upgrade spherecast");
  return algorithm == 1 ? version_1() : version_2();
}

}  // namespace spherecast::detail
