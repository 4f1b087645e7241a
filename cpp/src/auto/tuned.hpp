// Written by `make tune` (validation/tuning). weights.cpp says what each constant does.
#pragma once

namespace spherecast::detail {

inline constexpr double kLossPower = 4.309;
inline constexpr double kSampleSizePower = 0.216;
inline constexpr double kOverlapPower = 0.198;
inline constexpr double kOwnDirection = 0.422;
inline constexpr double kOwnLead = 0.719;
inline constexpr double kPooledLeadPower = 1.383;

}  // namespace spherecast::detail
