#include "auto/blend.hpp"

#include <algorithm>
#include <utility>

#include "auto/combination.hpp"
#include "auto/validation.hpp"
#include "auto/weights.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// Conventions that trade cost against accuracy, as those for the members do.
constexpr Index kValidationOrigins = 256;
constexpr double kLeastBlendedWeight = 0.02;

// Replays are kept in memory, so they come in batches of about this many values.
constexpr Index kBatchCells = 20'000'000;

}  // namespace

std::vector<Index> validation_origins(const Forecasters& forecasters, const Matrix& series) {
  Index earliest = 0;
  for (const auto& forecaster : forecasters) {
    if (forecaster) earliest = std::max(earliest, forecaster->earliest_origin() + 1);
  }
  std::vector<Index> origins;
  for (Index row = series.rows() - 1; row >= earliest; --row) {
    if (!is_gap(series, row)) origins.push_back(row);
    if (length_of(origins) == kValidationOrigins) break;
  }
  std::reverse(origins.begin(), origins.end());
  return origins;
}

double one_step_error(const Forecaster& forecaster, const Matrix& series,
                      const std::vector<Index>& origins, const Execution& execution) {
  const std::vector<Matrix> forecasts = forecaster.replay(origins, {1}, execution);
  double sum = 0;
  double total = 0;
  for (Index i = 0; i < length_of(origins); ++i) {
    const double discount = discount_of(length_of(origins) - 1 - i, 1);
    sum += discount * (forecasts[i].normalized() - series.row(origins[i])).norm();
    total += discount;
  }
  return sum / total;
}

Matrix Blend::weights_for(const Forecasters& forecasters, const Matrix& series,
                          const RowDetails& details, const std::vector<Index>& origins,
                          const std::vector<Index>& leads, const Execution& execution) {
  const Index count = length_of(origins);
  const auto target_of = [&](Index i, Index lead) {
    const Index target = origins[i] + leads[lead] - 1;
    return target < series.rows() && !is_gap(series, target) ? target : -1;
  };
  std::vector<Index> given;
  std::vector<Matrix> squares;
  for (Index place = 0; place < length_of(forecasters); ++place) {
    if (!forecasters[place]) continue;
    given.push_back(place);
    const std::vector<Matrix> forecasts = forecasters[place]->replay(origins, leads, execution);
    squares.emplace_back(Matrix::NullaryExpr(count, length_of(leads), [&](Index i, Index lead) {
      const Index target = target_of(i, lead);
      if (target < 0) return 0.0;
      return (forecasts[i].row(lead).normalized() - series.row(target)).squaredNorm();
    }));
  }

  Validation validation{std::vector<Matrix>(given.size(), Matrix::Zero(length_of(leads), 1)),
                        Vector(length_of(leads)), Vector()};
  for (Index lead = 0; lead < length_of(leads); ++lead) {
    Vector discounts = Vector::Zero(count);
    for (Index i = count - 1, age = 0; i >= 0; --i) {
      const Index target = target_of(i, lead);
      if (target < 0) continue;
      discounts[i] = discount_of(age++, leads[lead]) / (1 + details[target].extra_noise);
    }
    add_losses(squares, lead, discounts, validation);
  }
  const Vector priors = Vector::Zero(length_of(given));
  const std::vector<Matrix> found = combination_weights(validation, priors, leads);
  Matrix weights = Matrix::Zero(length_of(forecasters), length_of(leads));
  for (Index i = 0; i < length_of(given); ++i) {
    if (found[i].maxCoeff() >= kLeastBlendedWeight) weights.row(given[i]) = found[i].transpose();
  }
  weights.array().rowwise() /= weights.colwise().sum().array().eval();
  return weights;
}

Blend::Blend(Forecasters forecasters, Matrix weights, std::vector<Index> leads)
    : forecasters_(std::move(forecasters)), weights_(std::move(weights)), leads_(std::move(leads)) {
  require((weights_.array() >= 0).all() &&
              (weights_.colwise().sum().array() - 1).abs().maxCoeff() < 1e-9,
          "Auto's plan is malformed: the weights of 'blend' do not sum to 1; fit the model again");
  for (Index place = 0; place < weights_.rows(); ++place) {
    if (weights_.row(place).isZero(0)) continue;
    require(forecasters_[place] != nullptr,
            "Auto's plan gives weight to models of shares, and the series has none; fit again");
    used_.push_back(place);
  }
}

void Blend::add(Index forecaster, Matrix forecast, Matrix& sum) const {
  for (Index h = 0; length_of(used_) > 1 && h < forecast.rows(); ++h) {
    double weight = 0;
    for (Index lead = 0; lead < length_of(leads_); ++lead) {
      weight += interpolation_weight(leads_, lead, h + 1) * weights_(forecaster, lead);
    }
    forecast.row(h) = weight * forecast.row(h).normalized();
  }
  if (sum.size() > 0) forecast += sum;
  sum = std::move(forecast);
}

Matrix Blend::forecast(const Future& future, const Execution& execution) const {
  Matrix sum;
  for (const Index place : used_) add(place, forecasters_[place]->forecast(future, execution), sum);
  return sum;
}

Index Blend::earliest_origin() const {
  Index earliest = 0;
  for (const Index place : used_) {
    earliest = std::max(earliest, forecasters_[place]->earliest_origin());
  }
  return earliest;
}

void Blend::replay(const std::vector<Index>& origins, Index horizon, Index dimension,
                   const FittedModel::Receiver& receive, const Execution& execution) const {
  const Index batch = std::max<Index>(1, kBatchCells / (horizon * dimension));
  for (Index first = 0; first < length_of(origins); first += batch) {
    const std::vector<Index> some(origins.begin() + first,
                                  origins.begin() + std::min(first + batch, length_of(origins)));
    std::vector<Matrix> sums(some.size());
    for (const Index place : used_) {
      std::vector<Matrix> own = forecasters_[place]->replay(some, steps_to(horizon), execution);
      for (Index i = 0; i < length_of(some); ++i) add(place, std::move(own[i]), sums[i]);
    }
    for (Index i = 0; i < length_of(some); ++i) receive(first + i, sums[i]);
  }
}

}  // namespace spherecast::detail
