// Written by `make tune` (validation/tuning). weights.cpp says what each constant does.
#pragma once

namespace spherecast::detail {

inline constexpr double kLossPower = 4.308;
inline constexpr double kSampleSizePower = 0.216;
inline constexpr double kOverlapPower = 0.197;
inline constexpr double kOwnDirection = 0.42;
inline constexpr double kOwnLead = 0.72;
inline constexpr double kPooledLeadPower = 1.383;

}  // namespace spherecast::detail
