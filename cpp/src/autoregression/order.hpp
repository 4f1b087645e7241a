// Choosing an autoregressive order by a sliding window.
#pragma once

#include "autoregression/generators.hpp"
#include "spherecast/autoregression.hpp"

namespace spherecast::detail {

/// The order that `options` give or select. Throws InputError for an impossible one.
Index order_of(const Generators& generators, const OrderOptions& options,
               const Execution& execution);

}  // namespace spherecast::detail
