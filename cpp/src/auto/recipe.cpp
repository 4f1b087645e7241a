#include "auto/recipe.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

using Parameters = std::map<std::string, std::vector<double>>;

constexpr Index kMostMembers = 64;
constexpr double kLargestVariance = 1e4;
constexpr double kLeastRowVariance = 1e-3;
constexpr double kLargestPersistence = 1e13;
constexpr double kTolerance = 1e-9;

struct Field {
  const char* name;
  double Dynamics::* value;
  double least;
  double most;
};

constexpr std::array<Field, 10> kFields = {{
    {"noise", &Dynamics::noise, 0, kLargestVariance},
    {"level", &Dynamics::level, 0, kLargestVariance},
    {"slope", &Dynamics::slope, 0, kLargestVariance},
    {"damping", &Dynamics::damping, 0, 0.999},
    {"drift", &Dynamics::drift, 0, kLargestVariance},
    {"transient", &Dynamics::transient, 0, kLargestVariance},
    {"season", &Dynamics::season, 0, kLargestVariance},
    {"season_change", &Dynamics::season_change, 0, kLargestVariance},
    {"smoothness", &Dynamics::smoothness, 0, 10},
    {"outlier", &Dynamics::outlier, 0.1, 100},
}};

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
  require_known(plan.parameters, {"directions"});
  std::vector<std::string> member_keys{"autoregression", "weights"};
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

Matrix directions_of(const Parameters& parameters, Index dimension) {
  const Index count =
      std::min(length_of(values_of(parameters, "directions")) / dimension, kMostDirections);
  Matrix directions = matrix_of(parameters, "directions", count, dimension);
  const Matrix overlap = directions.lazyProduct(directions.transpose());
  require_sound((overlap - Matrix::Identity(count, count)).norm() < kTolerance,
                "its directions are not orthonormal");
  return directions;
}

Dynamics dynamics_of(const Parameters& parameters) {
  Dynamics dynamics;
  for (const Field& field : kFields) {
    const double value = matrix_of(parameters, field.name, 1, 1)(0, 0);
    require_sound(value >= field.least && value <= field.most, "'", field.name, "' is ", value,
                  ", outside ", field.least, " to ", field.most);
    dynamics.*field.value = value;
  }
  dynamics.autoregression = values_of(parameters, "autoregression");
  require_sound(length_of(dynamics.autoregression) <= kMostLags &&
                    stationary_variance(dynamics.autoregression) < kLargestPersistence,
                "'autoregression' is not stationary, or has over ", kMostLags, " lags");
  const double transient = dynamics.autoregression.empty() ? 0 : dynamics.transient;
  require_sound(dynamics.noise + dynamics.level + transient >= kLeastRowVariance,
                "a member allows for no error");
  return dynamics;
}

}  // namespace

AutoPlan plan_of(const Recipe& recipe) {
  AutoPlan plan;
  plan.algorithm = kAutoAlgorithm;
  plan.seasons = recipe.seasons;
  plan.parameters["directions"] = flattened(recipe.directions);
  for (Index i = 0; i < length_of(recipe.members); ++i) {
    Parameters& parameters = plan.members.emplace_back().parameters;
    for (const Field& field : kFields) parameters[field.name] = {recipe.members[i].*field.value};
    parameters["autoregression"] = recipe.members[i].autoregression;
    parameters["weights"] = flattened(recipe.weights[i]);
  }
  return plan;
}

Recipe recipe_of(const AutoPlan& plan, Index dimension) {
  require(plan.algorithm >= 1 && plan.algorithm <= kAutoAlgorithm, "Auto's plan is of algorithm ",
          plan.algorithm, ", and the newest that this version knows is ", kAutoAlgorithm,
          "; upgrade spherecast");
  require_known_keys(plan);
  require_sound(!plan.members.empty() && length_of(plan.members) <= kMostMembers, "it has ",
                plan.members.size(), " members where 1 to ", kMostMembers, " belong");
  require_seasons(plan.seasons);
  Recipe recipe{plan.seasons, directions_of(plan.parameters, dimension), {}, {}};
  Matrix total = Matrix::Zero(kLeadCount, recipe.directions.rows() + 1);
  for (const AutoMember& member : plan.members) {
    recipe.members.push_back(dynamics_of(member.parameters));
    recipe.weights.push_back(matrix_of(member.parameters, "weights", total.rows(), total.cols()));
    require_sound((recipe.weights.back().array() >= 0).all(), "a weight is negative or NaN");
    total += recipe.weights.back();
  }
  require_sound(((total.array() - 1).abs() < kTolerance).all(), "its weights do not sum to 1");
  return recipe;
}

}  // namespace spherecast::detail
