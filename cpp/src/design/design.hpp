// The columns that predictors, events and the calendar add to a model, in groups that are kept or
// dropped together.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "design/clock.hpp"
#include "spherecast/observations.hpp"
#include "spherecast/seasons.hpp"
#include "statespace/row_details.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {

/// What is known of each row beside its point. The rows may run on past those of the series.
struct Covariates {
  Dates dates;
  Matrix predictors;
  std::vector<Predictor> columns;
  std::vector<Event> events;
  Vector offsets = {};
  RowDetails details = {};

  /// Whether the series holds plain vectors, and not points near the sphere.
  bool flat = false;

  static Covariates of(const Observations& past);

  [[nodiscard]] Covariates followed_by(const Future& future) const;

  /// Whether these say the same as `earlier`, of its first `rows` rows and of every event.
  [[nodiscard]] bool extend(const Covariates& earlier, Index rows) const;

  [[nodiscard]] Clock clock() const { return Clock(dates, offsets); }

  [[nodiscard]] bool dated() const { return dates.starts.size() > 0; }

  /// Whether the user gave terms, beyond those of the calendar.
  [[nodiscard]] bool is_asked() const { return !columns.empty() || !events.empty(); }

  /// The usual length of a row in days, or 0 without dates.
  [[nodiscard]] double row_length() const;
};

/// What a design is made from. It must outlive the design.
struct Sources {
  const Covariates& known;
  const Matrix& series;
  const std::vector<Season>& seasons;

  /// No row of the series from `observed` on is read.
  Index observed;

  /// Scales, knots and directions come from the rows before `tuned`, so that they stay the same
  /// when rows are added.
  Index tuned;
};

using Term = std::function<double(Index row)>;

/// A *free* column has a coefficient for each coordinate. A *tied* regressor has just one: it is a
/// sum of columns, each times a known direction.
struct Design {
  struct Column {
    std::string name;
    Term at;

    /// It averages to 0 over a cycle, or over the rows to come, so it is no part of a usual effect.
    bool modulates = false;

    /// The ascending rows outside which it is 0, if those are few.
    std::shared_ptr<const std::vector<Index>> support = {};

    /// Calls visit(i, value) for each row first + i, of `count`, at which it may not be 0.
    template <class Visit>
    void for_each(Index first, Index count, Visit visit) const {
      for (Index i = 0; !support && i < count; ++i) visit(i, at(first + i));
      if (!support) return;
      auto row = std::lower_bound(support->begin(), support->end(), first);
      for (; row != support->end() && *row < first + count; ++row) visit(*row - first, at(*row));
    }
  };

  struct Loading {
    Index column;
    Point direction;
  };

  /// Columns, or tied regressors, whose coefficients have one prior variance.
  struct Group {
    std::string name;
    std::vector<Index> members;

    /// The log Bayes factor that the group must reach to be kept.
    double threshold;

    /// The name of the plain effect that this one refines, which gets the first try.
    std::string parent = {};

    double largest_variance = kInfinity;

    /// It is too slight or too rare to hide a season, so a first look leaves it out.
    bool is_detail = false;
  };

  Index add(std::string name, Term term, bool modulates = false);

  /// Adds a column that is a group by itself.
  Index add_alone(const std::string& name, Term term, double threshold);

  Index add_tied(std::vector<Loading> loadings);

  /// count x chosen: those columns, at the rows from `first` on.
  [[nodiscard]] Matrix rows(const std::vector<Index>& chosen, Index first, Index count) const;

  std::vector<Column> columns;
  std::vector<std::vector<Loading>> tied;
  std::vector<Group> free_groups;
  std::vector<Group> tied_groups;

  /// The columns that make up each plain effect, whose uncertainty counts even if they are dropped.
  std::vector<Index> main_columns;
};

// Conventions, on Kass and Raftery's (1995) scale: evidence is positive from 1, strong from 3 and
// very strong from 5. Each search among many terms raises the bar, and so does not being asked.
inline constexpr double kPooledThreshold = 2;
inline constexpr double kSingleThreshold = 3;
inline constexpr double kEventThreshold = 4;
inline constexpr double kInteractionThreshold = 5;
inline constexpr double kUnaskedThreshold = 10;

/// A family's terms have few coefficients, so shrinkage alone is guard enough.
inline constexpr double kFamilyThreshold = 0;

/// Every term that `sources` allow.
Design design_of(const Sources& sources);

void add_predictor_terms(const Sources& sources, Design& design);
void add_event_terms(const Sources& sources, Design& design);
void add_calendar_terms(const Sources& sources, Design& design);

/// For rows of a day or a week.
void add_common_holidays(const Sources& sources, Design& design);

/// Lets the effect of `term`, whose group is `name`, differ by the phase of each season, and drift
/// over time.
void add_interactions(const std::string& name, const Term& term, const Sources& sources,
                      Design& design);

/// A convention: what is usual is judged by about a year of days.
inline constexpr Index kRecentRows = 400;

/// The mean direction of the latest rows before `end`.
Point recent_mean(const Matrix& series, Index end);

}  // namespace spherecast::detail
