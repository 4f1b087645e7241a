// Holidays and other events as columns: pooled and by name, on the day and around it.
#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <set>
#include <utility>

#include "design/civil.hpp"
#include "design/design.hpp"
#include "design/sunday.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

using Days = std::set<Index>;

// A convention that bounds the number of columns. More names than these have no days around them.
constexpr Index kMostFlexibleNames = 40;
constexpr Index kMostNames = 400;

// A step of 1 makes a day a Sunday. Steps far larger would only be fitting the contrast's noise.
constexpr double kLargestSundayVariance = 1;

/// Days from `first` to `last` after an event.
struct Stretch {
  const char* name;
  Index first;
  Index last;
};

constexpr std::array<Stretch, 4> kAroundDays{
    {{"day before", -1, -1}, {"day after", 1, 1}, {"week before", -6, -2}, {"week after", 2, 6}}};
constexpr std::array<Stretch, 2> kAroundLongerRows{{{"week before", -7, -1}, {"week after", 1, 7}}};

Days around(const Days& days, const Stretch& window, const Days& excluded) {
  Days found;
  for (const Index day : days) {
    for (Index other = day + window.first; other <= day + window.last; ++other) {
      if (excluded.count(other) == 0) found.insert(other);
    }
  }
  return found;
}

Days working_days(Days days) {
  for (auto day = days.begin(); day != days.end();) {
    day = is_weekend(*day) ? days.erase(day) : std::next(day);
  }
  return days;
}

/// Working days between a holiday and a weekend.
Days bridges(const Days& holidays) {
  const auto is_free = [&](Index day) { return is_weekend(day) || holidays.count(day) > 0; };
  Days found;
  for (const Index day : around(holidays, {"", -1, 1}, holidays)) {
    if (!is_free(day) && is_free(day - 1) && is_free(day + 1)) found.insert(day);
  }
  return found;
}

/// How many of `days` a row holds. A row shorter than a day holds the one that it starts in.
Term count_of(Days days, const Dates& dates) {
  return [days = std::make_shared<Days>(std::move(days)), &dates](Index row) {
    const Index first = day_of(dates.starts[row]);
    const Index end = std::max(first + 1, day_of(dates.ends[row]));
    return real(std::distance(days->lower_bound(first), days->lower_bound(end)));
  };
}

class EventTerms {
 public:
  EventTerms(const Sources& sources, Design& design, const Days& all)
      : sources_(sources), design_(design), daily_(sources.known.row_length() < 2) {
    if (daily_) sunday_ = std::make_shared<SundayContrast>(sources, all);
  }

  [[nodiscard]] bool daily() const { return daily_; }

  /// How many of `days` lie among the observed rows.
  [[nodiscard]] Index seen(const Days& days) const {
    const Dates& dates = sources_.known.dates;
    return std::distance(
        days.lower_bound(day_of(dates.starts[0])),
        days.lower_bound(rounded_up(dates.ends[sources_.observed - 1] - kInstant)));
  }

  /// Adds `days` as a free column, and as a step towards a Sunday. Each joins the group `shared`,
  /// if that is named, and is a group by itself, unless `threshold` is infinite.
  Index add(const std::string& name, Days days, const std::string& shared, double threshold) {
    const Term term = count_of(std::move(days), sources_.known.dates);
    const Index column = design_.add(name, term);
    enrol(column, name, shared, threshold, design_.free_groups, shared_free_);
    if (!sunday_ || sunday_->directions().rows() == 0) return column;
    std::vector<Design::Loading> loadings;
    for (Index k = 0; k < sunday_->directions().rows(); ++k) {
      const auto at = [term, k, sunday = sunday_](Index row) {
        return term(row) == 0 ? 0 : sunday->scores(row)[k];
      };
      loadings.push_back(
          {design_.add(text(name, " as Sunday #", k), at), sunday_->directions().row(k)});
    }
    enrol(design_.add_tied(std::move(loadings)), name + " as Sunday",
          shared.empty() ? shared : shared + " as Sunday", threshold, design_.tied_groups,
          shared_tied_);
    return column;
  }

 private:
  using Places = std::map<std::string, Index>;

  static void enrol(Index member, const std::string& name, const std::string& shared,
                    double threshold, std::vector<Design::Group>& groups, Places& places) {
    if (threshold < kInfinity) groups.push_back({name, {member}, threshold});
    if (shared.empty()) return;
    const auto [place, is_new] = places.try_emplace(shared, length_of(groups));
    if (is_new) groups.push_back({shared, {}, kPooledThreshold});
    groups[place->second].members.push_back(member);
  }

  const Sources& sources_;
  Design& design_;
  bool daily_;
  std::shared_ptr<SundayContrast> sunday_;
  Places shared_free_;
  Places shared_tied_;
};

}  // namespace

void add_event_terms(const Sources& sources, Design& design) {
  std::map<std::string, Days> by_name;
  Days all;
  for (const Event& event : sources.known.events) {
    by_name[event.name].insert(event.day);
    all.insert(event.day);
  }
  if (all.empty()) return;
  const Index first_tied = length_of(design.tied_groups);
  EventTerms terms(sources, design, all);
  const Days none;
  const auto windows = terms.daily()
                           ? std::vector(kAroundDays.begin(), kAroundDays.end())
                           : std::vector(kAroundLongerRows.begin(), kAroundLongerRows.end());
  const Days& taken = terms.daily() ? all : none;

  design.main_columns.push_back(terms.add("events", all, "", kPooledThreshold));
  for (const Stretch& window : windows) {
    terms.add(text("events, ", window.name), around(all, window, taken), "", kEventThreshold);
  }
  if (terms.daily()) {
    terms.add("events on working days", working_days(all), "", kPooledThreshold);
    terms.add("bridge days", bridges(all), "", kPooledThreshold);
    add_interactions("events", count_of(working_days(all), sources.known.dates), sources, design);
  }

  const Index names = std::count_if(by_name.begin(), by_name.end(), [&](const auto& named) {
    return terms.seen(named.second) > 0;
  });
  require(names <= kMostNames, "the events have ", names, " names, past the limit of ", kMostNames,
          "; give events of one kind the same name");
  for (const auto& [name, days] : by_name) {
    // One odd day could be chance, so a name that was seen once is judged only with the others.
    const double threshold = terms.seen(days) > 1 ? kEventThreshold : kInfinity;
    const std::string key = "event: " + name;
    design.main_columns.push_back(terms.add(key, days, "each event", threshold));
    if (names > kMostFlexibleNames) continue;
    for (const Stretch& window : windows) {
      terms.add(text(key, ", ", window.name), around(days, window, taken),
                text("each event, ", window.name), threshold);
    }
  }
  for (Index group = first_tied; group < length_of(design.tied_groups); ++group) {
    design.tied_groups[group].largest_variance = kLargestSundayVariance;
  }
}

}  // namespace spherecast::detail
