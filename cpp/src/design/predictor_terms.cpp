// Numbers, flags and categories as columns: straight, curved, delayed, and tied to one part.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "design/design.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// Conventions that bound the number of columns.
constexpr Index kCurvePieces = 8;
constexpr Index kLongLag = 7;
constexpr Index kMostFlexiblePredictors = 32;  // More than these have straight effects alone.
constexpr Index kMostCategories = 256;

/// A predictor's past, sorted.
std::vector<double> sorted_values(const Sources& sources, Index column) {
  const auto past = sources.known.predictors.col(column).head(sources.tuned);
  std::vector<double> values(past.begin(), past.end());
  std::sort(values.begin(), values.end());
  return values;
}

/// The predictor itself. A straight line is followed for one range's width beyond the range.
Term raw_term(const Sources& sources, Index column, const std::vector<double>& sorted) {
  const double width = sorted.back() - sorted.front();
  return [&values = sources.known.predictors, column, low = sorted.front() - width,
          high = sorted.back() + width](Index row) {
    return std::clamp(values(row, column), low, high);
  };
}

double deviation_of(const std::vector<double>& values) {
  const Eigen::Map<const Vector> all(values.data(), length_of(values));
  return (all.array() - all.mean()).matrix().stableNorm() / std::sqrt(real(all.size()));
}

/// The mean of `term` over the `lags` rows before.
Term lagged(const Term& term, Index lags) {
  return [=](Index row) {
    double sum = 0;
    for (Index lag = 1; lag <= lags; ++lag) sum += term(std::max<Index>(row - lag, 0));
    return sum / real(lags);
  };
}

/// A piecewise linear curve with independent rises: a random walk prior on the curve.
void add_curve(const std::string& name, const Term& raw, std::vector<double> values,
               Design& design) {
  const double median = values[values.size() / 2];
  values.erase(std::unique(values.begin(), values.end()), values.end());
  const Index pieces = std::min(kCurvePieces, length_of(values) - 1);
  if (pieces < 2) return;
  // Halfway between quantiles and an even grid, knots serve both the bulk and the tails.
  const auto knot = [&](Index k) {
    const double even = values.front() + (values.back() - values.front()) * real(k) / real(pieces);
    return (even + values[k * (length_of(values) - 1) / pieces]) / 2;
  };
  Design::Group group{name + " curved", {}, kSingleThreshold, name};
  for (Index piece = 0; piece < pieces; ++piece) {
    // The end pieces run on, so that the curve keeps its slope beyond the range.
    const auto ramp = [low = knot(piece), width = knot(piece + 1) - knot(piece),
                       least = piece == 0 ? -1.0 : 0.0,
                       most = piece == pieces - 1 ? 2.0 : 1.0](double value) {
      return width > 0 ? std::clamp((value - low) / width, least, most) : 0;
    };
    const auto at = [=, centre = ramp(median)](Index row) { return ramp(raw(row)) - centre; };
    group.members.push_back(design.add(text(group.name, " #", piece), at));
  }
  design.free_groups.push_back(std::move(group));
}

Index add_number(const Sources& sources, Index column, const std::string& name, Design& design) {
  const std::vector<double> values = sorted_values(sources, column);
  const Term raw = raw_term(sources, column, values);
  const Term standard = [raw, median = values[values.size() / 2], scale = deviation_of(values)](
                            Index row) { return (raw(row) - median) / scale; };
  const Index straight = design.add_alone(name, standard, kSingleThreshold);
  design.main_columns.push_back(straight);
  if (sources.known.predictors.cols() > kMostFlexiblePredictors) return straight;
  add_curve(name, raw, values, design);
  design.add_alone(name + " a row before", lagged(standard, 1), kSingleThreshold);
  design.add_alone(name + " lately", lagged(standard, kLongLag), kSingleThreshold);
  add_interactions(name, standard, sources, design);
  return straight;
}

void add_category(const Sources& sources, Index column, const std::string& name, Design& design) {
  const Matrix& values = sources.known.predictors;
  std::map<double, Index> counts;
  for (Index row = 0; row < sources.observed; ++row) ++counts[values(row, column)];
  require(length_of(counts) <= kMostCategories, "the predictor '",
          sources.known.columns[column].name, "' has ", counts.size(),
          " categories, past the limit of ", kMostCategories,
          "; merge the rare ones, or give it as numbers");
  Design::Group group{name, {}, kSingleThreshold};
  for (const auto& entry : counts) {
    const auto at = [&values, column, code = entry.first](Index row) {
      return values(row, column) == code ? 1.0 : 0.0;
    };
    group.members.push_back(design.add(text(name, " = ", entry.first), at));
    design.main_columns.push_back(group.members.back());
  }
  design.free_groups.push_back(std::move(group));
}

/// A value that each part has, such as its price, moves that part's log share by one amount for
/// all parts, and by a smaller one of the part's own.
void add_family(const Sources& sources, const std::string& family,
                const std::vector<Index>& members, Design& design) {
  const auto past = sources.known.predictors(Eigen::seqN(0, sources.tuned), members);
  const bool positive = past.minCoeff() > 0;
  // Log-ratios move as the roots of equal shares do.
  const Point mean = sources.known.flat ? Point(Point::Ones(sources.series.cols()).normalized())
                                        : recent_mean(sources.series, sources.tuned);
  std::map<std::string, std::vector<Design::Loading>> shapes;
  for (const Index column : members) {
    const std::vector<double> values = sorted_values(sources, column);
    const Term own = [raw = raw_term(sources, column, values), positive, least = values.front() / 2,
                      median = values[values.size() / 2],
                      scale = past.maxCoeff() - past.minCoeff()](Index row) {
      return positive ? std::log(std::max(raw(row), least) / median) : (raw(row) - median) / scale;
    };
    // The derivative of the point by the part's log share, up to a factor of 2.
    const Index part = sources.known.columns[column].part;
    const Point direction = mean[part] * (Point::Unit(mean.size(), part) - mean[part] * mean);
    const auto add = [&](const std::string& shape, Term term) {
      const std::string name = text("own ", family, shape);
      shapes[name].push_back({design.add(text(name, " #", column), std::move(term)), direction});
    };
    add("", own);
    add(" when low", [own](Index row) { return std::min(own(row), 0.0); });
    add(" a row before", lagged(own, 1));
    add(" lately", lagged(own, kLongLag));
  }
  for (const auto& [name, loadings] : shapes) {
    design.tied_groups.push_back({name, {design.add_tied(loadings)}, kFamilyThreshold});
    Design::Group by_part{name + " by part", {}, kFamilyThreshold};
    for (const Design::Loading& loading : loadings) {
      by_part.members.push_back(design.add_tied({loading}));
    }
    design.tied_groups.push_back(std::move(by_part));
  }
}

}  // namespace

void add_predictor_terms(const Sources& sources, Design& design) {
  const Covariates& known = sources.known;
  Design::Group together{"all predictors", {}, kSingleThreshold};
  std::map<std::string, std::vector<Index>> families;
  for (Index column = 0; column < length_of(known.columns); ++column) {
    const Predictor& predictor = known.columns[column];
    const std::string name = text("predictor ", column);
    const auto past = known.predictors.col(column).head(sources.tuned);
    if (predictor.type == Predictor::Type::kCategory) {
      add_category(sources, column, name, design);
    } else if (past.minCoeff() < past.maxCoeff()) {
      together.members.push_back(add_number(sources, column, name, design));
      if (predictor.part >= 0) families[predictor.family].push_back(column);
    }
  }
  // Many small effects can be real together, though none is alone.
  if (together.members.size() > 1) design.free_groups.push_back(std::move(together));
  for (const auto& [family, members] : families) add_family(sources, family, members, design);
}

}  // namespace spherecast::detail
