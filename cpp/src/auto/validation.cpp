#include "auto/validation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/numbers.hpp"
#include "support/products.hpp"

namespace spherecast::detail {
namespace {

// These three are empirical, from no recorded search.

// A row discounts (1 + age / memory)^-3, where memory is kMemory lead^kMemoryGrowth. One step ahead
// that is a half at an age of 26 rows.
constexpr double kMemory = 100;
constexpr double kMemoryGrowth = 0.3;

// Added to a row's scale, as a part of the mean scale, so that rows which every member got right do
// not take over the loss.
constexpr double kScaleFloor = 0.2;

}  // namespace

Vector discounts_of(Index count, Index lead) {
  const double memory = kMemory * std::pow(real(lead), kMemoryGrowth);
  return Vector::NullaryExpr(count, [&](Index i) {
    const double root = memory / (memory + real(count - 1 - i));
    return root * root * root;
  });
}

Scores::Scores(std::vector<Index> places, std::vector<Index> leads, Index outcomes, Index cells)
    : places_(std::move(places)),
      leads_(std::move(leads)),
      banks_((length_of(places_) + kBankSize - 1) / kBankSize),
      cells_(cells),
      precisions_(Matrix::Zero(length_of(leads_), outcomes)),
      squares_(padded_zeros(banks_ * precisions_.size(), cells * kBankSize)),
      lengths_(Vector::Zero(squares_.rows())) {}

Entry Scores::record(Index bank, Index lead, Index outcome, const double* errors, Index dimension) {
  const Index row = row_of(bank, lead, outcome);
  const Eigen::Map<const Entries> all(errors, dimension, kBankSize);
  Eigen::Map<Entries> squares(&squares_(row, 0), cells_, kBankSize);
  Entry total = Entry::Zero();
  for (Index j = cells_ - 1; j < dimension; ++j) total += all.row(j).square();
  squares.row(cells_ - 1) = total;
  for (Index j = 0; j < cells_ - 1; ++j) total += squares.row(j) = all.row(j).square();
  const Entry lengths = total.sqrt();
  const Index used = std::min(kBankSize, length_of(places_) - bank * kBankSize);
  lengths_[row] = used == kBankSize ? lengths.sum() : lengths.head(used).sum();
  return lengths;
}

// Dividing an outcome's squares by the length of its errors makes the loss grow like a distance, so
// that holidays do not rule it.
Validation Scores::validation(Index end, const Execution& execution) const {
  const Index leads = length_of(leads_);
  Validation validation{std::vector<Matrix>(places_.size(), Matrix(leads, cells_)), Vector(leads)};
  const Index count = std::min(end, kValidationRows);
  const Index first = end - count;
  for (Index lead = 0; lead < leads; ++lead) {
    Vector weights =
        discounts_of(count, leads_[lead]).cwiseProduct(precisions(lead).segment(first, count));
    const double size = validation.sample_sizes[lead] = weights.sum();
    Matrix sums = Matrix::Zero(banks_, squares_.cols());
    if (size > 0) {
      Vector scales = Vector::Zero(count);
      for (Index bank = 0; bank < banks_; ++bank) {
        scales += lengths_.segment(row_of(bank, lead, first), count);
      }
      const double least = kScaleFloor * scales.dot(weights) / size + std::sqrt(kRoundingLoss);
      weights.array() /= scales.array() + least;
      weights /= weights.sum();
      for (Index bank = 0; bank < banks_; ++bank) {
        kernels_for(execution).add_mixtures(
            {weights.data(), 1, count, count},
            panel_of(squares_.middleRows(row_of(bank, lead, first), count)), &sums(bank, 0), 0);
      }
    }
    for (Index i = 0; i < length_of(places_); ++i) {
      for (Index cell = 0; cell < cells_; ++cell) {
        validation.losses[i](lead, cell) =
            sums(places_[i] / kBankSize, cell * kBankSize + places_[i] % kBankSize);
      }
    }
  }
  return validation;
}

}  // namespace spherecast::detail
