// Saying in words what Auto chose.
#pragma once

#include <string>

#include "auto/bank.hpp"
#include "spherecast/auto.hpp"

namespace spherecast::detail {

std::string name_of(const Candidate& candidate, bool seasonal);

/// `tried` candidates were judged on `rows` rows. `shares` is members x kLeadCount: their weights.
std::string reason_for(const AutoPlan& plan, const AutoOptions& options, Index tried, Index rows,
                       const Matrix& shares);

}  // namespace spherecast::detail
