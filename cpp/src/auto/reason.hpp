// Saying in words what Auto chose.
#pragma once

#include <string>

#include "auto/candidates.hpp"
#include "spherecast/auto.hpp"

namespace spherecast::detail {

std::string name_of(const Candidate& candidate, bool seasonal);

/// `tried` candidates were scored on `rows` rows. `shares` is members x leads: their weights.
std::string reason_for(const AutoPlan& plan, const AutoOptions& options, Index tried, Index rows,
                       const Matrix& shares);

/// What to add to that, for the mean weights of the other forecasters.
std::string blend_in_words(double growth, double log_ratios);

}  // namespace spherecast::detail
