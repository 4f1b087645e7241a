// Holidays and other events as columns: pooled and by name, on the day and around it.
#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <utility>

#include "design/civil.hpp"
#include "design/design.hpp"
#include "design/sunday.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

/// Ascending, and each once.
using Days = std::vector<Index>;

// A convention that bounds the number of columns. More names than these have no days around them.
constexpr Index kMostFlexibleNames = 40;
constexpr Index kMostNames = 400;

// A step of 1 makes a day a Sunday. Steps far larger would only be fitting the contrast's noise.
constexpr double kLargestSundayVariance = 1;

// In days: no clock goes back by more.
constexpr double kClockChange = 2.0 / 24;

/// Days from `first` to `last` after an event.
struct Stretch {
  const char* name;
  Index first;
  Index last;
};

constexpr std::array<Stretch, 4> kAroundDays{
    {{"day before", -1, -1}, {"day after", 1, 1}, {"week before", -6, -2}, {"week after", 2, 6}}};
constexpr std::array<Stretch, 2> kAroundLongerRows{{{"week before", -7, -1}, {"week after", 1, 7}}};

bool has_day(const Days& days, Index day) {
  return std::binary_search(days.begin(), days.end(), day);
}

/// How many of `days` lie from `first` up to `end`.
Index count_between(const Days& days, Index first, Index end) {
  return std::lower_bound(days.begin(), days.end(), end) -
         std::lower_bound(days.begin(), days.end(), first);
}

Days in_order(Days days) {
  std::sort(days.begin(), days.end());
  days.erase(std::unique(days.begin(), days.end()), days.end());
  return days;
}

template <class Predicate>
Days without_days(Days days, Predicate is_dropped) {
  days.erase(std::remove_if(days.begin(), days.end(), is_dropped), days.end());
  return days;
}

Days around(const Days& days, const Stretch& window, const Days& excluded) {
  Days found;
  for (const Index day : days) {
    const Index first = day + window.first;
    for (Index other = found.empty() ? first : std::max(first, found.back() + 1);
         other <= day + window.last; ++other) {
      found.push_back(other);
    }
  }
  return without_days(std::move(found), [&](Index day) { return has_day(excluded, day); });
}

/// Working days between a holiday and a weekend.
Days bridges(const Days& holidays) {
  const auto is_free = [&](Index day) { return is_weekend(day) || has_day(holidays, day); };
  return without_days(around(holidays, {"", -1, 1}, holidays), [&](Index day) {
    return is_free(day) || !is_free(day - 1) || !is_free(day + 1);
  });
}

/// A row shorter than a day holds the one that it starts in.
Index end_day(const Dates& dates, Index row) {
  return std::max(day_of(dates.starts[row]) + 1, day_of(dates.ends[row]));
}

/// How many of `days` a row holds.
Term count_of(Days days, const Dates& dates) {
  return [days = std::make_shared<Days>(std::move(days)), &dates](Index row) {
    return real(count_between(*days, day_of(dates.starts[row]), end_day(dates, row)));
  };
}

class EventTerms {
 public:
  EventTerms(const Sources& sources, Design& design, const Days& all)
      : sources_(sources), design_(design), daily_(sources.known.row_length() < 2) {
    if (daily_) sunday_ = std::make_shared<SundayContrast>(sources, all);
    const Dates& dates = sources.known.dates;
    reached_.resize(dates.starts.size());
    for (Index row = 0; row < length_of(reached_); ++row) {
      reached_[row] =
          std::max(end_day(dates, row), row > 0 ? reached_[row - 1] : end_day(dates, 0));
    }
  }

  [[nodiscard]] bool daily() const { return daily_; }

  /// How many of `days` lie among the observed rows.
  [[nodiscard]] Index seen(const Days& days) const {
    const Dates& dates = sources_.known.dates;
    return count_between(days, day_of(dates.starts[0]),
                         rounded_up(dates.ends[sources_.observed - 1] - kInstant));
  }

  /// Adds `days` as a free column, and as a step towards a Sunday. Each joins the group `shared`,
  /// if that is named, and is a group by itself, unless `threshold` is infinite.
  Index add(const std::string& name, Days days, const std::string& shared, double threshold,
            bool is_detail = false) {
    const auto support = std::make_shared<const std::vector<Index>>(rows_near(days));
    const Term term = count_of(std::move(days), sources_.known.dates);
    const Index column = design_.add(name, term);
    design_.columns.back().support = support;
    enrol({name, {column}, threshold, {}, kInfinity, is_detail}, shared, design_.free_groups,
          shared_free_);
    if (!sunday_ || sunday_->directions().rows() == 0) return column;
    std::vector<Design::Loading> loadings;
    for (Index k = 0; k < sunday_->directions().rows(); ++k) {
      const auto at = [term, k, sunday = sunday_](Index row) {
        return term(row) == 0 ? 0 : sunday->scores(row)[k];
      };
      loadings.push_back(
          {design_.add(text(name, " as Sunday #", k), at), sunday_->directions().row(k)});
      design_.columns.back().support = support;
    }
    const Index tied = design_.add_tied(std::move(loadings));
    enrol({name + " as Sunday", {tied}, threshold, {}, kLargestSundayVariance, is_detail},
          shared.empty() ? shared : shared + " as Sunday", design_.tied_groups, shared_tied_);
    return column;
  }

 private:
  using Places = std::map<std::string, Index>;

  /// The rows that hold one of `days`, and perhaps a few more where the clocks go back.
  [[nodiscard]] std::vector<Index> rows_near(const Days& days) const {
    const Vector& starts = sources_.known.dates.starts;
    std::vector<Index> rows;
    Index row = 0;
    for (const Index day : days) {
      row = std::upper_bound(reached_.begin() + row, reached_.end(), day) - reached_.begin();
      for (; row < starts.size() && starts[row] < real(day + 1) + kClockChange; ++row) {
        rows.push_back(row);
      }
    }
    return rows;
  }

  static void enrol(const Design::Group& own, const std::string& shared,
                    std::vector<Design::Group>& groups, Places& places) {
    if (own.threshold < kInfinity) groups.push_back(own);
    if (shared.empty()) return;
    const auto [place, is_new] = places.try_emplace(shared, length_of(groups));
    if (is_new) {
      groups.push_back({shared, {}, kPooledThreshold, {}, own.largest_variance, own.is_detail});
    }
    groups[place->second].members.push_back(own.members.front());
  }

  const Sources& sources_;
  Design& design_;
  bool daily_;
  std::shared_ptr<SundayContrast> sunday_;
  std::vector<Index> reached_;  ///< For each row, the day after the last that any so far holds.
  Places shared_free_;
  Places shared_tied_;
};

}  // namespace

void add_event_terms(const Sources& sources, Design& design) {
  std::map<std::string, Days> by_name;
  Days all;
  for (const Event& event : sources.known.events) {
    by_name[event.name].push_back(event.day);
    all.push_back(event.day);
  }
  if (all.empty()) return;
  all = in_order(std::move(all));
  for (auto& [name, days] : by_name) days = in_order(std::move(days));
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
    const Days working = without_days(all, is_weekend);
    terms.add("events on working days", working, "", kPooledThreshold);
    terms.add("bridge days", bridges(all), "", kPooledThreshold);
    add_interactions("events", count_of(working, sources.known.dates), sources, design);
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
                text("each event, ", window.name), threshold, true);
    }
  }
}

}  // namespace spherecast::detail
