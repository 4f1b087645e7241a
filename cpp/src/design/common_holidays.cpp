// Holidays that much of the world keeps, for a series that comes with none of its own. Dates do not
// say which country they are from, so each set is tried.
#include <algorithm>
#include <initializer_list>

#include "design/civil.hpp"
#include "design/design.hpp"

namespace spherecast::detail {
namespace {

class Day {
 public:
  explicit Day(Index day) : day_(day), date_(100 * month_of(day) + day_of_month(day)) {}

  [[nodiscard]] Day after(Index days) const { return Day(day_ + days); }
  [[nodiscard]] bool is_working() const { return !is_weekend(day_); }

  /// A date is 100 times its month, plus its day.
  [[nodiscard]] bool is_within(Index first, Index last) const {
    return date_ >= first && date_ <= last;
  }

  [[nodiscard]] bool is_on(std::initializer_list<Index> dates) const {
    return std::find(dates.begin(), dates.end(), date_) != dates.end();
  }

  /// Whether it is on one of the `dates`, or is the Monday after a weekend that held one.
  [[nodiscard]] bool stands_for(std::initializer_list<Index> dates) const {
    return is_on(dates) ||
           (weekday_of(day_) == 0 && (after(-1).is_on(dates) || after(-2).is_on(dates)));
  }

  [[nodiscard]] bool is_first(Index weekday, Index from) const {
    return weekday_of(day_) == weekday && is_within(from, from + kWeek - 1);
  }

  [[nodiscard]] bool is_from_easter(std::initializer_list<Index> days) const {
    return is_within(301, 630) &&
           std::find(days.begin(), days.end(), days_since_easter(day_)) != days.end();
  }

 private:
  Index day_;
  Index date_;
};

constexpr Index kMonday = 0;
constexpr Index kThursday = 3;

bool is_thanksgiving(const Day& day) { return day.is_first(kThursday, 1122); }

bool is_easter_weekend(const Day& day) { return day.is_from_easter({-2, -1, 0, 1}); }

bool is_christmas_or_easter(const Day& day) {
  return day.is_working() && (day.stands_for({101, 1225, 1226}) || day.is_from_easter({-2, 1}));
}

bool is_american_holiday(const Day& day) {
  return day.is_working() && (day.stands_for({101, 704, 1225}) || day.is_first(kMonday, 525) ||
                              day.is_first(kMonday, 901) || is_thanksgiving(day));
}

bool is_european_holiday(const Day& day) {
  return day.is_working() &&
         (day.is_on({101, 501, 815, 1101, 1225}) || day.is_from_easter({-2, 1}));
}

bool is_christmas_week(const Day& day) {
  return day.is_working() && (day.is_within(1224, 1231) || day.is_on({101}));
}

/// Whether the user's events are public holidays, and not only promotions or the like: they then
/// hold Christmas or New Year in each whole year.
bool has_own_holidays(const Sources& sources) {
  const std::vector<Event>& events = sources.known.events;
  const Index first = day_of(sources.known.dates.starts[0]);
  const Index end = day_of(sources.known.dates.ends[sources.tuned - 1]);
  const Index count = std::count_if(events.begin(), events.end(), [&](const Event& event) {
    return event.day >= first && event.day < end && Day(event.day).is_on({101, 1225});
  });
  return !events.empty() && real(count + 1) * kDaysInYear > real(end - first);
}

}  // namespace

void add_common_holidays(const Sources& sources, Design& design) {
  if (has_own_holidays(sources)) return;
  const Dates& dates = sources.known.dates;
  const auto add = [&](const std::string& name, auto holds) {
    const auto count = [&dates, holds](Index row) {
      double days = 0;
      for (Index day = day_of(dates.starts[row]); day < day_of(dates.ends[row]); ++day) {
        days += holds(Day(day)) ? 1 : 0;
      }
      return days;
    };
    design.add_alone("calendar: " + name, count, kUnaskedThreshold);
  };
  add("Christmas Day", [](const Day& day) { return day.is_on({1225}); });
  add("A working day from Christmas Eve to New Year", is_christmas_week);
  if (sources.known.row_length() < 2) {
    add("A holiday of Christmas or Easter", is_christmas_or_easter);
    add("An American holiday", is_american_holiday);
    add("A European holiday", is_european_holiday);
  } else {
    add("A day in the week before Christmas",
        [](const Day& day) { return day.is_within(1218, 1224); });
    add("A day of the Easter weekend", is_easter_weekend);
    add("Thanksgiving", is_thanksgiving);
  }
}

}  // namespace spherecast::detail
