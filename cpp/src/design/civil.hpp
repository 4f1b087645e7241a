// The proleptic Gregorian calendar, for days counted from 1 January 1970.
#pragma once

#include <algorithm>
#include <cmath>

#include "spherecast/types.hpp"

namespace spherecast::detail {

inline constexpr Index kWeek = 7;
inline constexpr Index kSaturday = 5;
inline constexpr Index kSunday = 6;
inline constexpr double kDaysInYear = 365.2425;

/// Times closer than this, in days, are the same: it is under a millisecond.
inline constexpr double kInstant = 1e-8;

inline Index day_of(double time) { return static_cast<Index>(std::floor(time + kInstant)); }

/// 0 for Monday. The epoch was a Thursday.
inline Index weekday_of(Index day) { return ((day + 3) % kWeek + kWeek) % kWeek; }

inline bool is_weekend(Index day) { return weekday_of(day) >= kSaturday; }

/// Since 1 March. Years that begin then end with their leap day, and their months follow one rule.
inline Index days_since_march(Index day) {
  constexpr Index kDaysIn400Years = 146'097;
  constexpr Index kFirstOfMarch2000 = 11'017;
  Index rest = ((day - kFirstOfMarch2000) % kDaysIn400Years + kDaysIn400Years) % kDaysIn400Years;
  rest -= 36'524 * std::min<Index>(rest / 36'524, 3);
  rest %= 1'461;
  return rest - 365 * std::min<Index>(rest / 365, 3);
}

/// From 1 for January.
inline Index month_of(Index day) { return ((5 * days_since_march(day) + 2) / 153 + 2) % 12 + 1; }

/// The days from Western Easter Sunday to `day`, in the year that began on the last 1 March.
inline Index days_since_easter(Index day) {
  const Index first_of_march = day - days_since_march(day);
  const Index year =
      1970 + static_cast<Index>(std::floor(static_cast<double>(first_of_march) / kDaysInYear));
  // Gauss's rule gives the Paschal full moon, in days after 21 March.
  const Index century = year / 100;
  const Index shift = 15 + (3 * century + 3) / 4 - (8 * century + 13) / 25;
  const Index moon = (19 * (year % 19) + shift) % 30;
  const Index full_moon = first_of_march + 20 + moon - (moon + year % 19 / 11) / 29;
  return day - (full_moon + kWeek - (weekday_of(full_moon) + 1) % kWeek);
}

/// From 1.
inline Index day_of_month(Index day) {
  const Index rest = days_since_march(day);
  const Index month = (5 * rest + 2) / 153;
  return rest - (153 * month + 2) / 5 + 1;
}

}  // namespace spherecast::detail
