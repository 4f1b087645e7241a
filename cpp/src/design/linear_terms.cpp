#include "design/linear_terms.hpp"

#include <algorithm>
#include <set>

#include "design/civil.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// The cost of the regression grows with the cube of this.
constexpr Index kMostLinearTerms = 4000;

// A column that varies by less than this share of its size is constant but for rounding.
constexpr double kLeastVariation = 1e-12;

// In standard deviations. It only keeps absurd values from overflowing.
constexpr double kFarthestValue = 1e6;

using NamesByDay = std::map<Index, std::set<std::string>>;

NamesByDay names_by_day(const std::vector<Event>& events) {
  NamesByDay names;
  for (const Event& event : events) names[event.day].insert(event.name);
  return names;
}

/// Visits the names of each day of `row` that has any. A row shorter than a day holds the one that
/// it starts in.
template <class Visit>
void for_each_event_day(const NamesByDay& names, const Dates& dates, Index row,
                        const Visit& visit) {
  if (names.empty()) return;
  const Index first = day_of(dates.starts[row]);
  const auto end = names.lower_bound(std::max(first + 1, day_of(dates.ends[row])));
  for (auto day = names.lower_bound(first); day != end; ++day) visit(day->second);
}

}  // namespace

LinearTerms::LinearTerms(const Covariates& known, const std::vector<Index>& rows)
    : predictors_(known.columns.size()) {
  for (Index j = 0; j < length_of(predictors_); ++j) {
    if (known.columns[j].type == Predictor::Type::kNumber) {
      predictors_[j].column = size_++;
      continue;
    }
    for (const Index row : rows) {
      if (predictors_[j].codes.try_emplace(known.predictors(row, j), size_).second) ++size_;
    }
  }
  any_event_ = size_++;
  const NamesByDay names = names_by_day(known.events);
  for (const Index row : rows) {
    for_each_event_day(names, known.dates, row, [&](const auto& of_day) {
      for (const std::string& name : of_day) {
        if (events_.try_emplace(name, size_).second) ++size_;
      }
    });
  }
  require(size_ <= kMostLinearTerms, "the predictors, their categories and the events make ", size_,
          " columns, past the limit of ", kMostLinearTerms, "; give fewer, or merge rare ones");

  mean_ = Point::Zero(size_);  // For the categories that only gaps have.
  const Matrix values = raw_rows(known, 0, rows.back() + 1)(rows, Eigen::indexing::all);
  const double count = real(values.rows());
  mean_ = (values / count).colwise().sum();
  scale_.resize(size_);
  for (Index j = 0; j < size_; ++j) {
    const Vector offsets = (values.col(j).array() - mean_[j]) / std::sqrt(count);
    const double range = values.col(j).maxCoeff() - values.col(j).minCoeff();
    // An infinite scale makes a column 0 in every row, those to come included.
    scale_[j] = range > kLeastVariation * std::abs(mean_[j]) ? offsets.stableNorm() : kInfinity;
  }
  // On one scale, a rare name is shrunk further towards the common effect than a frequent one.
  if (scale_[any_event_] < kInfinity) scale_.tail(size_ - any_event_).fill(scale_[any_event_]);
}

Matrix LinearTerms::rows(const Covariates& known, Index first, Index count) const {
  Matrix out = raw_rows(known, first, count);
  for (Index i = 0; i < count; ++i) out.row(i) = standardised(out.row(i));
  return out;
}

Matrix LinearTerms::raw_rows(const Covariates& known, Index first, Index count) const {
  Matrix out = Matrix::Zero(count, size_);
  const NamesByDay names = names_by_day(known.events);
  for (Index i = 0; i < count; ++i) {
    for (Index j = 0; j < length_of(predictors_); ++j) {
      write_predictor(j, known.predictors(first + i, j), out.row(i));
    }
    for_each_event_day(names, known.dates, first + i, [&](const auto& of_day) {
      ++out(i, any_event_);
      for (const std::string& name : of_day) {
        if (const auto seen = events_.find(name); seen != events_.end()) ++out(i, seen->second);
      }
    });
  }
  return out;
}

Point LinearTerms::with_predictor(Index predictor, double value) const {
  Point row = mean_;
  write_predictor(predictor, value, row);
  return standardised(row);
}

Point LinearTerms::with_event(const std::string& name, double days) const {
  Point row = mean_;
  row.tail(size_ - any_event_).setZero();
  row[any_event_] = row[events_.at(name)] = days;
  return standardised(row);
}

std::vector<Index> LinearTerms::columns_of(Index predictor) const {
  const Place& place = predictors_[predictor];
  std::vector<Index> columns(place.column >= 0 ? 1 : 0, place.column);
  for (const auto& code : place.codes) columns.push_back(code.second);
  return columns;
}

void LinearTerms::write_predictor(Index predictor, double value, Eigen::Ref<Point> row) const {
  const Place& place = predictors_[predictor];
  if (place.column >= 0) row[place.column] = value;
  const bool seen = place.codes.count(value) > 0;
  for (const auto& [code, column] : place.codes) {
    row[column] = seen ? static_cast<double>(code == value) : mean_[column];
  }
}

Point LinearTerms::standardised(const PointRef& row) const {
  const Point scaled = row.cwiseQuotient(scale_) - mean_.cwiseQuotient(scale_);
  return scaled.cwiseMax(-kFarthestValue).cwiseMin(kFarthestValue);
}

}  // namespace spherecast::detail
