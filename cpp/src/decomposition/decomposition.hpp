// A decomposition together with what continues it.
#pragma once

#include <memory>

#include "decomposition/partial_regression.hpp"

namespace spherecast::detail {

struct RegressedDecomposition {
  Decomposition parts;

  /// Null without predictors and events.
  std::shared_ptr<const PartialRegression> regression;
};

/// What `decompose` does.
RegressedDecomposition decompose_with_regression(const Observations& past,
                                                 const DecompositionOptions& options,
                                                 const Execution& execution);

}  // namespace spherecast::detail
