// What the dates alone may explain: days of the month, the time of year, and a month's weekdays.
#include <cmath>
#include <utility>

#include "design/civil.hpp"
#include "design/design.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

constexpr Index kLongestMonth = 31;
constexpr Index kShortestMonth = 28;

// A convention: each day of the month is seen three times, or each month twice.
constexpr Index kFewestDays = 90;
constexpr Index kFewestMonths = 24;

// Likewise, a year and a half, in which the clocks change three times.
constexpr Index kFewestYearlyDays = 550;

bool ends_month(Index day) { return day_of_month(day + 1) == 1; }

/// Whether no working day lies between `day` and the month's end (`step` 1) or start (-1).
bool is_outermost_working_day(Index day, Index step) {
  if (is_weekend(day)) return false;
  Index next = day + step;
  while (is_weekend(next)) next += step;
  return (day_of_month(next) - day_of_month(day)) * step < 0;
}

void add_days_of_month(const Vector& starts, Design& design) {
  const auto add = [&](const std::string& name, auto holds) {
    const auto at = [&starts, holds](Index row) { return holds(day_of(starts[row])) ? 1.0 : 0.0; };
    design.add_alone("calendar: " + name, at, kUnaskedThreshold);
  };
  add("Last day of the month", ends_month);
  add("Second last day of the month", [](Index day) { return ends_month(day + 1); });
  add("Third last day of the month", [](Index day) { return ends_month(day + 2); });
  add("Last working day of the month", [](Index day) { return is_outermost_working_day(day, 1); });
  add("First working day of the month",
      [](Index day) { return is_outermost_working_day(day, -1); });
  for (Index number = 1; number <= kLongestMonth; ++number) {
    add(text("Day ", number, " of the month"),
        [=](Index day) { return day_of_month(day) == number; });
  }
}

/// Summer time moves the sun against the clock, and so changes a daily profile overnight. Days do
/// not say which zone they are in, so each common rule is tried.
void add_summer_time(const Vector& starts, Design& design) {
  // The clocks change on the first Sundays that are at least so many days after 1 March.
  const auto add = [&](const std::string& place, Index begins, Index ends) {
    const Term summer = [&starts, begins, ends](Index row) {
      const Index day = day_of(starts[row]);
      const Index sunday = days_since_march(day - (weekday_of(day) + 1) % kWeek);
      return sunday >= begins && sunday < ends ? 1.0 : 0.0;
    };
    const std::string name = "calendar: " + place;
    design.add_alone(name, summer, kUnaskedThreshold);
    // The steps in spring and in autumn need not be opposites.
    const auto at = [&starts, summer](Index row) {
      return summer(row) * std::sin(2 * kPi * starts[row] / kDaysInYear);
    };
    design.free_groups.push_back({name + " by season",
                                  {design.add("by season: " + place, at, true)},
                                  kUnaskedThreshold,
                                  name});
  };
  add("European summer time", 24, 238);
  add("North American summer time", 7, 245);
  add("Australian standard time", 31, 214);
}

/// A weekend may stand out more in summer than in winter, which two separate seasons cannot say.
void add_weekends_by_season(const Vector& starts, Design& design) {
  constexpr Index kHarmonics = 2;  // A convention, as for other interactions.
  Design::Group group{"calendar: weekends by time of year", {}, kUnaskedThreshold};
  for (Index wave = 0; wave < 2 * kHarmonics; ++wave) {
    const double speed = 2 * kPi * real(wave / 2 + 1) / kDaysInYear;
    const auto at = [&starts, speed, lag = real(wave % 2) * kPi / 2](Index row) {
      const double weekend = is_weekend(day_of(starts[row])) ? 1 : 0;
      return (weekend - 2.0 / 7) * std::cos(speed * starts[row] - lag);
    };
    group.members.push_back(design.add(text("weekends by time of year #", wave), at, true));
  }
  design.free_groups.push_back(std::move(group));
}

void add_weekday_counts(const Dates& dates, Design& design) {
  // A month holds four of each weekday, and a fifth of its first few.
  const auto surplus = [&dates](Index row, Index first_weekday, Index last_weekday) {
    const Index first = day_of(dates.starts[row]);
    const Index extra = (day_of(dates.ends[row]) - first) % kWeek;
    double count = -real(extra * (last_weekday - first_weekday + 1)) / real(kWeek);
    for (Index day = first; day < first + extra; ++day) {
      count += weekday_of(day) >= first_weekday && weekday_of(day) <= last_weekday ? 1 : 0;
    }
    return count;
  };
  design.add_alone(
      "calendar: One more weekend day", [=](Index row) { return surplus(row, kSaturday, kSunday); },
      kUnaskedThreshold);
  Design::Group group{"calendar: weekdays", {}, kUnaskedThreshold};
  Index weekday = 0;
  for (const char* name : {"Mon", "Tues", "Wednes", "Thurs", "Fri", "Satur", "Sun"}) {
    const auto at = [=](Index row) { return surplus(row, weekday, weekday); };
    group.members.push_back(design.add(text("calendar: One more ", name, "day"), at));
    ++weekday;
  }
  design.free_groups.push_back(std::move(group));
}

}  // namespace

void add_calendar_terms(const Sources& sources, Design& design) {
  const Index days = rounded(sources.known.row_length());
  if ((days == 1 || days == kWeek) && days * sources.tuned >= kFewestDays) {
    add_common_holidays(sources, design);
  }
  if (days == 1 && sources.tuned >= kFewestDays) {
    add_days_of_month(sources.known.dates.starts, design);
    if (sources.tuned < kFewestYearlyDays) return;
    add_summer_time(sources.known.dates.starts, design);
    add_weekends_by_season(sources.known.dates.starts, design);
  } else if (days >= kShortestMonth && days <= kLongestMonth && sources.tuned >= kFewestMonths) {
    add_weekday_counts(sources.known.dates, design);
  }
}

}  // namespace spherecast::detail
