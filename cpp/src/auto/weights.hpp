// The members' combination weights, from their validation losses.
#pragma once

#include <vector>

#include "auto/validation.hpp"

namespace spherecast::detail {

/// Weights laid out as the losses. `log_priors` are the members' log weights before any data.
std::vector<Matrix> combination_weights(const Validation& validation, const VectorRef& log_priors,
                                        const std::vector<Index>& leads);

}  // namespace spherecast::detail
