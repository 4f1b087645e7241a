// Written by `make tune` (validation/tuning). weights.cpp says what each constant does.
#pragma once

#include <array>

namespace spherecast::detail {

inline constexpr double kLossPower = 4.234;
inline constexpr double kSampleSizePower = 0.197;
inline constexpr double kOverlapPower = 0.199;
inline constexpr double kOwnDirection = 0.504;
inline constexpr double kOwnLead = 0.743;
inline constexpr double kPooledLeadPower = 1.361;

/// In the order of candidates.cpp.
// clang-format off
inline constexpr std::array kLogPriors{
    2.23,
    0.84,
    0.60,
    0.16,
    -1.19,
    0.37,
    1.10,
    0.87,
    -0.51,
    -0.42,
    0.82,
    -0.98,
    1.74,
    1.23,
    -0.15,
    -0.14,
    0.05,
};
// clang-format on

}  // namespace spherecast::detail
