#include "auto/regression.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

#include "auto/directions.hpp"
#include "auto/ensemble.hpp"
#include "design/fourier.hpp"
#include "sphere/geometry.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail {
namespace {

// These are part of algorithm 2, so saved fits depend on them. All are conventions.

// Holidays come once a year, so the regression reads further back than the members do.
constexpr Index kRegressionRows = 20'000;
constexpr double kHuberThreshold = 2;  // A lower one would make the effects' intervals too narrow.
constexpr int kReweightings = 3;
constexpr int kAlternations = 2;

// Wider series are weighed along their principal directions.
constexpr Index kMostCoordinates = 64;
constexpr Index kReducedCoordinates = 24;

// In units of the noise's variance: as good as flat.
constexpr double kFlatVariance = 1e4;

constexpr Index kDesignRows = 256;

std::vector<VarianceGroup> groups_of(const std::vector<Design::Group>& groups) {
  std::vector<VarianceGroup> plain;
  plain.reserve(groups.size());
  std::map<std::string, Index> places;
  for (const Design::Group& group : groups) {
    const auto parent = places.find(group.parent);
    places[group.name] = length_of(plain);
    plain.push_back({group.members, group.threshold, parent == places.end() ? -1 : parent->second,
                     group.largest_variance});
  }
  return plain;
}

/// The variance of each of `count` members.
Vector spread(const Variances& variances, const std::vector<Design::Group>& groups, Index count) {
  Vector sums = Vector::Zero(count);
  for (const Design::Group& group : groups) {
    const auto found = variances.find(group.name);
    if (found != variances.end()) sums(group.members).array() += found->second;
  }
  return sums;
}

void keep(const Vector& selected, const std::vector<Design::Group>& groups, Variances& variances) {
  for (Index group = 0; group < selected.size(); ++group) {
    if (selected[group] > 0) {
      variances[groups[group].name] = selected[group];
    } else {
      variances.erase(groups[group].name);
    }
  }
}

}  // namespace

Matrix regression_effect(const Design& design, const Coefficients& coefficients, Index first,
                         Index count, Index dimension) {
  Matrix effect = Matrix::Zero(count, dimension);
  for (const Design::Column& column : design.columns) {
    const auto found = coefficients.find(column.name);
    if (found == coefficients.end()) continue;
    column.for_each(first, count, [&](Index i, double value) {
      if (value != 0) effect.row(i) += value * found->second;
    });
  }
  return effect;
}

Regression::Regression(const Sources& sources, const Plan& plan, const Member& member,
                       const Execution& execution)
    : sources_(sources),
      plan_(plan),
      member_(member),
      execution_(execution),
      design_(design_of(sources)) {
  if (design_.columns.empty()) return;
  const Matrix& series = sources.series;
  std::vector<Index> present;
  for (Index row = sources.observed - 1; row >= 0 && length_of(present) < kRegressionRows; --row) {
    if (!is_gap(series, row)) present.push_back(row);
  }
  std::reverse(present.begin(), present.end());
  first_ =
      sources.known.is_asked() ? present.front() : window_start(plan, present, sources.observed);
  basis_ = series.cols() <= kMostCoordinates
               ? Matrix(Matrix::Identity(series.cols(), series.cols()))
               : principal_directions(series, present, kReducedCoordinates, execution);
}

TiedRegression Regression::filter(const std::vector<Index>& columns, const Coefficients& guess,
                                  bool is_pilot) const {
  const std::vector<Season> seasons = is_pilot ? pilot_seasons(plan_.seasons) : plan_.seasons;
  const Matrix& series = sources_.series;
  Matrix coefficients = Matrix::Zero(length_of(columns), series.cols());
  std::map<Index, Index> places;
  for (Index i = 0; i < length_of(columns); ++i) {
    places[columns[i]] = i;
    const auto found = guess.find(design_.columns[columns[i]].name);
    if (found != guess.end()) coefficients.row(i) = found->second;
  }
  Point first(series.cols() + length_of(columns));
  first << series.row(first_), design_.rows(columns, first_, 1);
  const Settings& settings = plan_.settings;
  AugmentedFilter augmented(
      model_of(member_, seasons, {}, settings),
      {kHuberThreshold, settings.huber_memory, settings.huber_diffuse_variance}, first,
      std::move(coefficients), basis_, execution_);
  for (Index row = first_; row < sources_.observed; row += kDesignRows) {
    const Index count = std::min(kDesignRows, sources_.observed - row);
    augmented.run(series.middleRows(row, count), design_.rows(columns, row, count),
                  plan_.clock.fourier_terms(seasons, row, count), plan_.details, row);
    poll(execution_);
  }
  std::vector<TiedRow> tied;
  for (Index regressor = 0; regressor < length_of(design_.tied); ++regressor) {
    for (const Design::Loading& loading : design_.tied[regressor]) {
      const auto place = places.find(loading.column);
      if (place != places.end()) tied.push_back({regressor, place->second, loading.direction});
    }
  }
  return {augmented.products(), basis_, std::move(tied), length_of(design_.tied)};
}

std::vector<Index> Regression::columns_of(const Variances& variances) const {
  std::set<Index> columns;
  for (const Design::Group& group : design_.free_groups) {
    if (variances.count(group.name) > 0) columns.insert(group.members.begin(), group.members.end());
  }
  const Vector tied = spread(variances, design_.tied_groups, length_of(design_.tied));
  for (Index regressor = 0; regressor < tied.size(); ++regressor) {
    if (tied[regressor] == 0) continue;
    for (const Design::Loading& loading : design_.tied[regressor]) columns.insert(loading.column);
  }
  return {columns.begin(), columns.end()};
}

Variances Regression::select(const Coefficients& guess,
                             const std::function<bool(const Design::Group&)>& tried) const {
  std::vector<Design::Group> free;
  std::vector<Design::Group> tied;
  std::copy_if(design_.free_groups.begin(), design_.free_groups.end(), std::back_inserter(free),
               tried);
  std::copy_if(design_.tied_groups.begin(), design_.tied_groups.end(), std::back_inserter(tied),
               tried);
  Variances variances;
  for (const auto* groups : {&free, &tied}) {
    for (const Design::Group& group : *groups) variances[group.name] = 1;
  }
  const std::vector<Index> columns = columns_of(std::exchange(variances, {}));
  if (columns.empty() || basis_.rows() == 0) return {};
  for (Design::Group& group : free) {
    for (Index& member : group.members) {
      member = std::lower_bound(columns.begin(), columns.end(), member) - columns.begin();
    }
  }

  TiedRegression problem = filter(columns, guess, !sources_.known.is_asked());
  const auto settle = [&] {
    problem.set_variances(spread(variances, free, length_of(columns)),
                          spread(variances, tied, length_of(design_.tied)));
    poll(execution_);
  };
  // Tied regressors go first: where they serve, they do so with far fewer coefficients.
  for (int round = 0; round < kAlternations && (round == 0 || !variances.empty()); ++round) {
    if (round > 0) settle();
    if (!tied.empty()) {
      keep(select_variances(problem.tied_products(), 1, groups_of(tied)), tied, variances);
      settle();
    }
    keep(select_variances(problem.free_products(), problem.dimension(), groups_of(free)), free,
         variances);
  }
  return variances;
}

Coefficients Regression::estimate(const Variances& variances) const {
  const std::vector<Index> columns = columns_of(variances);
  if (columns.empty() || basis_.rows() == 0) return {};
  const Vector free = spread(variances, design_.free_groups, length_of(design_.columns))(columns);
  const Vector tied = spread(variances, design_.tied_groups, length_of(design_.tied));
  Coefficients estimates;
  // An effect larger than the noise makes outliers of its own rows, until it has been estimated.
  const bool reweights = sources_.known.is_asked() || free.maxCoeff() > 1;
  for (int passes = reweights ? kReweightings : 1; passes > 0; --passes) {
    TiedRegression problem = filter(columns, estimates, passes > 1);
    // The tied coefficients need the noise's covariance, which needs them.
    for (int round = 0; round < (tied.any() ? kAlternations : 1); ++round) {
      problem.set_variances(free, tied);
    }
    const Matrix coefficients = problem.coefficients();
    for (Index i = 0; i < length_of(columns); ++i) {
      estimates[design_.columns[columns[i]].name] = coefficients.row(i);
    }
  }
  return estimates;
}

Matrix Regression::standard_errors(const Variances& variances, const Coefficients& estimates,
                                   const Matrix& contrasts) const {
  Matrix errors = Matrix::Zero(contrasts.rows(), sources_.series.cols());
  if (design_.columns.empty() || basis_.rows() == 0) return errors;
  const std::vector<Index> kept = columns_of(variances);
  const Vector free = spread(variances, design_.free_groups, length_of(design_.columns));
  const Vector tied = spread(variances, design_.tied_groups, length_of(design_.tied));
  std::set<Index> all(kept.begin(), kept.end());
  all.insert(design_.main_columns.begin(), design_.main_columns.end());
  const std::vector<Index> columns(all.begin(), all.end());
  TiedRegression problem = filter(columns, estimates);
  for (Index i = 0; i < contrasts.rows(); ++i) {
    // The prior that shrank an effect, or dropped it, must not narrow its interval too.
    Vector widened = free;
    for (const Index column : design_.main_columns) {
      if (contrasts(i, column) != 0) widened[column] += kFlatVariance;
    }
    for (int round = 0; round < (i == 0 ? kAlternations : 1); ++round) {
      problem.set_variances(widened(columns), tied);
    }
    errors.row(i) = problem.variance_of(contrasts.row(i)(columns).transpose()).cwiseSqrt();
  }
  return errors;
}

}  // namespace spherecast::detail
