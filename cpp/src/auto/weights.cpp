#include "auto/weights.hpp"

#include <cmath>

#include "auto/tuned.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// A member's weight is its loss to the power -kLossPower n^kSampleSizePower lead^-kOverlapPower,
// for n forecasts.
//
// A cell's weights rest on its own direction by the part kOwnDirection, and on its own lead by
// kOwnLead. The remainder comes from all directions together, and from all leads in proportion to
// lead^-kPooledLeadPower.

// By convention, differences in loss below this part of the total are ignored.
constexpr double kNegligibleLoss = 1e-6;

/// A member's log weight in each cell, but for a constant.
Matrix log_weights_of(const Matrix& losses, const Vector& sample_sizes,
                      const std::vector<Index>& leads) {
  Matrix log_weights(losses.rows(), losses.cols());
  Point pooled = Point::Zero(losses.cols());
  double pooled_parts = 0;
  for (Index lead = 0; lead < length_of(leads); ++lead) {
    const double steps = real(leads[lead]);
    if (lead > 0 && sample_sizes[lead] < steps) {
      log_weights.row(lead) = log_weights.row(lead - 1);  // Too few forecasts from so far back.
    } else {
      const double total = losses.row(lead).sum() + kRoundingLoss;
      const auto own = (losses.row(lead).array() + kNegligibleLoss * total).log();
      const double power = kLossPower * std::pow(sample_sizes[lead], kSampleSizePower) *
                           std::pow(steps, -kOverlapPower);
      log_weights.row(lead) =
          -power * (kOwnDirection * own + (1 - kOwnDirection) * std::log(total));
    }
    const double part = std::pow(steps, -kPooledLeadPower);
    pooled += part * log_weights.row(lead);
    pooled_parts += part;
  }
  return (kOwnLead * log_weights).rowwise() + (1 - kOwnLead) / pooled_parts * pooled;
}

}  // namespace

std::vector<Matrix> combination_weights(const Validation& validation, const VectorRef& log_priors,
                                        const std::vector<Index>& leads) {
  std::vector<Matrix> weights;
  weights.reserve(validation.losses.size());
  Matrix best = Matrix::Constant(length_of(leads), validation.losses.front().cols(), -kInfinity);
  for (Index member = 0; member < log_priors.size(); ++member) {
    weights.emplace_back(
        log_weights_of(validation.losses[member], validation.sample_sizes, leads).array() +
        log_priors[member]);
    best = best.cwiseMax(weights.back());
  }
  constexpr double kLeastLogWeight = -200;  // Smaller numbers would be slow to multiply.
  Matrix total = Matrix::Zero(best.rows(), best.cols());
  for (Matrix& member : weights) {
    total += member = (member - best).cwiseMax(kLeastLogWeight).array().exp();
  }
  for (Matrix& member : weights) member.array() /= total.array();
  return weights;
}

}  // namespace spherecast::detail
