#include "auto/blend.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/combination.hpp"
#include "auto/validation.hpp"
#include "auto/weights.hpp"
#include "support/numbers.hpp"
#include "support/ordering.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// Conventions that trade cost against accuracy, as those for the members do.
constexpr Index kValidationOrigins = 256;
constexpr double kLeastBlendedWeight = 0.02;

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
  const std::vector<Matrix> forecasts = forecaster.replay({origins, {1}}, execution);
  const Vector discounts = discounts_of(length_of(origins), 1);
  double sum = 0;
  for (Index i = 0; i < length_of(origins); ++i) {
    sum += discounts[i] * (forecasts[i].normalized() - series.row(origins[i])).norm();
  }
  return sum / discounts.sum();
}

Matrix Blend::weights_for(const Forecasters& forecasters, const Matrix& series,
                          const RowDetails& details, const std::vector<Index>& origins,
                          const std::vector<Index>& leads, const Execution& execution) {
  std::vector<Index> given;
  for (Index place = 0; place < length_of(forecasters); ++place) {
    if (forecasters[place]) given.push_back(place);
  }
  // The outcomes are the rows at the origins, each forecast from those before it.
  const Index count = length_of(origins);
  Scores scores(given_order(length_of(given)), leads, count, 1);
  for (Index first = 0; first < length_of(given); first += kBankSize) {
    std::vector<std::vector<Matrix>> forecasts;
    for (Index i = first; i < std::min(first + kBankSize, length_of(given)); ++i) {
      forecasts.push_back(
          forecasters[given[i]]->replay({origins, leads, Purpose::kComparison}, execution));
    }
    Entry errors = Entry::Zero();
    for (Index lead = 0; lead < length_of(leads); ++lead) {
      for (Index from = 0, slot = 0; from < count; ++from) {
        const Index target = origins[from] + leads[lead] - 1;
        while (slot < count - 1 && origins[slot] < target) ++slot;
        if (origins[slot] != target) continue;
        for (Index lane = 0; lane < length_of(forecasts); ++lane) {
          const auto forecast = forecasts[lane][from].row(lead);
          errors[lane] =
              (forecast / std::max(forecast.norm(), kEpsilon) - series.row(target)).norm();
        }
        scores.expect(lead, slot, 1 / (1 + details[target].extra_noise));
        scores.record(first / kBankSize, lead, slot, errors.data(), 1);
      }
    }
  }
  const Validation validation = scores.validation(count, execution);
  Vector priors(length_of(given));
  for (Index i = 0; i < priors.size(); ++i) priors[i] = std::log(forecasters[given[i]]->prior());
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

void Blend::add(Index forecaster, const std::vector<Index>& steps, Matrix forecast,
                Matrix& sum) const {
  for (Index h = 0; length_of(used_) > 1 && h < forecast.rows(); ++h) {
    double weight = 0;
    for (Index lead = 0; lead < length_of(leads_); ++lead) {
      weight += interpolation_weight(leads_, lead, steps[h]) * weights_(forecaster, lead);
    }
    forecast.row(h) = weight * forecast.row(h).normalized();
  }
  if (sum.size() > 0) forecast += sum;
  sum = std::move(forecast);
}

Matrix Blend::forecast(const Future& future, const Execution& execution) const {
  Matrix sum;
  const std::vector<Index> steps = steps_to(future.horizon);
  for (const Index place : used_) {
    add(place, steps, forecasters_[place]->forecast(future, execution), sum);
  }
  return sum;
}

Index Blend::earliest_origin() const {
  Index earliest = 0;
  for (const Index place : used_) {
    earliest = std::max(earliest, forecasters_[place]->earliest_origin());
  }
  return earliest;
}

std::vector<Matrix> Blend::replay(const Replay& replay, const Execution& execution) const {
  std::vector<Matrix> sums(replay.origins.size());
  for (const Index place : used_) {
    std::vector<Matrix> own = forecasters_[place]->replay(replay, execution);
    for (Index i = 0; i < length_of(own); ++i) add(place, replay.steps, std::move(own[i]), sums[i]);
  }
  return sums;
}

}  // namespace spherecast::detail
