#include "auto/plan.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <utility>

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

using Parameters = std::map<std::string, std::vector<double>>;

// Conventions: limits within which a plan keeps the filters finite and quick.
constexpr Index kMostMembers = 64;
constexpr double kLargestVariance = 1e4;
constexpr double kLeastRowVariance = 1e-3;
constexpr double kLargestPersistence = 1e13;
constexpr double kTolerance = 1e-9;

/// A number of a member, its key in a saved plan, and its range.
struct Field {
  const char* name;
  double Member::* value;
  double least;
  double most;
};

constexpr std::array<Field, 10> kFields = {{
    {"noise", &Member::noise, 0, kLargestVariance},
    {"level", &Member::level, 0, kLargestVariance},
    {"slope", &Member::slope, 0, kLargestVariance},
    {"damping", &Member::damping, 0, 0.999},
    {"drift", &Member::drift, 0, kLargestVariance},
    {"transient", &Member::ar_variance, 0, kLargestVariance},
    {"season", &Member::season, 0, kLargestVariance},
    {"season_change", &Member::season_change, 0, kLargestVariance},
    {"smoothness", &Member::smoothness, 0, 10},
    {"outlier", &Member::huber_threshold, 0.1, 100},
}};

// It is 0 where a plan does not have it.
constexpr Field kFaint{"faint", &Member::faint, 0, 1};

template <class... Parts>
void require_sound(bool condition, const Parts&... fault) {
  require(condition, "Auto's plan is malformed: ", fault..., "; fit the model again");
}

/// A key from a later release may change the forecast, so it is never ignored.
void require_known(const Parameters& parameters, const std::vector<std::string>& known) {
  for (const auto& [key, values] : parameters) {
    require(std::find(known.begin(), known.end(), key) != known.end(),
            "Auto's plan has the parameter '", key,
            "', which this version does not know; upgrade spherecast");
  }
}

void require_known_keys(const AutoPlan& plan) {
  require_known(plan.parameters, {"directions", "sampling", "blend", "faint_seasons", "held_out"});
  std::vector<std::string> member_keys{"autoregression", "weights", "earlier_weights", kFaint.name};
  for (const Field& field : kFields) member_keys.emplace_back(field.name);
  for (const AutoMember& member : plan.members) require_known(member.parameters, member_keys);
}

std::vector<double> flattened(const Matrix& matrix) {
  return {matrix.data(), matrix.data() + matrix.size()};
}

const std::vector<double>& values_of(const Parameters& parameters, const char* name) {
  const auto found = parameters.find(name);
  require_sound(found != parameters.end(), "it lacks '", name, "'");
  return found->second;
}

Matrix matrix_of(const Parameters& parameters, const char* name, Index rows, Index columns) {
  const std::vector<double>& values = values_of(parameters, name);
  require_sound(length_of(values) == rows * columns, "'", name, "' has ", values.size(),
                " values where ", rows * columns, " belong");
  return Eigen::Map<const Matrix>(values.data(), rows, columns);
}

void require_seasons(const std::vector<Season>& seasons) {
  Index spare = kMostHarmonics;
  for (const Season& season : seasons) {
    require_sound(std::isfinite(season.period) && season.harmonics >= 1 &&
                      real(season.harmonics) <= season.period / 2,
                  "a period of ", season.period, " cannot have ", season.harmonics, " harmonics");
    spare -= season.harmonics;
    require_sound(spare >= 0, "its seasons have over ", kMostHarmonics, " harmonics");
  }
}

std::vector<Season> faint_seasons_of(const Parameters& parameters) {
  if (parameters.count("faint_seasons") == 0) return {};
  const Index count = length_of(values_of(parameters, "faint_seasons")) / 2;
  const Matrix pairs = matrix_of(parameters, "faint_seasons", count, 2);
  std::vector<Season> seasons;
  for (const auto pair : pairs.rowwise()) {
    require_sound(pair[1] >= 1 && pair[1] <= real(kMostHarmonics), "a faint season has ", pair[1],
                  " harmonics");
    seasons.push_back({pair[0], rounded(pair[1])});
  }
  require_seasons(seasons);
  return seasons;
}

/// Each member's weights of this `name`, which sum to 1 in every cell.
std::vector<Matrix> weights_of(const AutoPlan& saved, const char* name, Index leads, Index cells) {
  std::vector<Matrix> weights;
  weights.reserve(saved.members.size());
  Matrix total = Matrix::Zero(leads, cells);
  for (const AutoMember& member : saved.members) {
    total += weights.emplace_back(matrix_of(member.parameters, name, leads, cells));
    require_sound((weights.back().array() >= 0).all(), "a weight is negative or NaN");
  }
  require_sound(((total.array() - 1).abs() < kTolerance).all(), "its weights do not sum to 1");
  return weights;
}

Matrix directions_of(const Parameters& parameters, Index dimension) {
  const Index count =
      std::min(length_of(values_of(parameters, "directions")) / dimension, kMostDirections);
  Matrix directions = matrix_of(parameters, "directions", count, dimension);
  const Matrix overlap = directions.lazyProduct(directions.transpose());
  require_sound((overlap - Matrix::Identity(count, count)).norm() < kTolerance,
                "its directions are not orthonormal");
  return directions;
}

Member member_of(const Parameters& parameters) {
  Member member;
  const auto read = [&](const Field& field) {
    const double value = matrix_of(parameters, field.name, 1, 1)(0, 0);
    require_sound(value >= field.least && value <= field.most, "'", field.name, "' is ", value,
                  ", outside ", field.least, " to ", field.most);
    member.*field.value = value;
  };
  for (const Field& field : kFields) read(field);
  if (parameters.count(kFaint.name) > 0) read(kFaint);
  member.ar_coefficients = values_of(parameters, "autoregression");
  require_sound(length_of(member.ar_coefficients) <= kMostLags &&
                    stationary_variance(member.ar_coefficients) < kLargestPersistence,
                "'autoregression' is not stationary, or has over ", kMostLags, " lags");
  const double ar_variance = member.ar_coefficients.empty() ? 0 : member.ar_variance;
  require_sound(member.noise + member.level + ar_variance >= kLeastRowVariance,
                "a member allows for no error");
  return member;
}

}  // namespace

AutoPlan serialise_plan(const Plan& plan) {
  AutoPlan saved;
  saved.algorithm = plan.settings.algorithm;
  saved.seasons = plan.seasons;
  saved.parameters["directions"] = flattened(plan.directions);
  for (const Season& season : plan.faint_seasons) {
    std::vector<double>& pairs = saved.parameters["faint_seasons"];
    pairs.insert(pairs.end(), {season.period, real(season.harmonics)});
  }
  const bool holds_out = !plan.earlier_weights.empty();
  if (holds_out) {
    saved.parameters["held_out"] = {real(plan.first_held_out), real(plan.end_held_out)};
  }
  for (Index i = 0; i < length_of(plan.members); ++i) {
    Parameters& parameters = saved.members.emplace_back().parameters;
    for (const Field& field : kFields) parameters[field.name] = {plan.members[i].*field.value};
    parameters["autoregression"] = plan.members[i].ar_coefficients;
    parameters["weights"] = flattened(plan.weights[i]);
    if (holds_out) parameters["earlier_weights"] = flattened(plan.earlier_weights[i]);
    if (plan.members[i].faint > 0) parameters[kFaint.name] = {plan.members[i].faint};
  }
  return saved;
}

Plan parse_plan(const AutoPlan& saved, Index dimension) {
  // A later release's plan would look malformed, so it is recognised first.
  Settings settings = settings_of(saved.algorithm);
  require_known_keys(saved);

  require_sound(!saved.members.empty() && length_of(saved.members) <= kMostMembers, "it has ",
                saved.members.size(), " members where 1 to ", kMostMembers, " belong");
  require_seasons(saved.seasons);
  Plan plan{std::move(settings), saved.seasons, directions_of(saved.parameters, dimension), {}, {}};
  plan.faint_seasons = faint_seasons_of(saved.parameters);
  for (const AutoMember& member : saved.members) {
    plan.members.push_back(member_of(member.parameters));
  }
  const Index leads = plan.settings.lead_count();
  const Index cells = plan.directions.rows() + 1;
  plan.weights = weights_of(saved, "weights", leads, cells);
  if (saved.parameters.count("held_out") > 0) {
    const Matrix rows = matrix_of(saved.parameters, "held_out", 1, 2);
    require_sound((rows.array() >= 0 && rows.array() < kLargestPersistence).all(),
                  "'held_out' does not name two rows");
    plan.first_held_out = rounded(rows(0, 0));
    plan.end_held_out = rounded(rows(0, 1));
    plan.earlier_weights = weights_of(saved, "earlier_weights", leads, cells);
  }
  return plan;
}

}  // namespace spherecast::detail
