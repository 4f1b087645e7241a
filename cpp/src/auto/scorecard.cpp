#include "auto/scorecard.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

/// The angles between a unit vector and its sums with errors, of which the parts `outward` lie
/// along it.
Entry angles_of(const Entry& lengths, const Entry& outward) {
  const Entry across = (lengths.square() - outward.square()).max(0.0).sqrt();
  const Entry tangents = across / (1 + outward);
  // Here the first terms of the series give seven digits, and far sooner.
  if ((tangents < 0.25 && outward > -1).all()) {
    const Entry s = tangents.square();
    return tangents * (1 - s * (1.0 / 3 - s * (1.0 / 5 - s * (1.0 / 7 - s / 9))));
  }
  return across.binaryExpr(1 + outward, [](double y, double x) { return std::atan2(y, x); });
}

}  // namespace

Scorecard::Scorecard(const Ensemble& ensemble, std::vector<Index> leads, std::vector<Index> targets,
                     Index earliest)
    : places_(ensemble.places),
      leads_(std::move(leads)),
      targets_(std::move(targets)),
      earliest_(earliest),
      scores_(places_, leads_, length_of(targets_), ensemble.frame.directions() + 1),
      lengths_(Entries::Zero(length_of(ensemble.banks) * length_of(targets_), kBankSize)),
      outward_(lengths_) {
  for (Index lead = 0; lead < length_of(leads_); ++lead) {
    for (Index i = slot_of(earliest + leads_[lead]); i < length_of(targets_); ++i) {
      scores_.expect(lead, i, 1 / (1 + ensemble.details[targets_[i]].extra_noise));
    }
  }
}

Index Scorecard::slot_of(Index row) const {
  return std::lower_bound(targets_.begin(), targets_.end(), row) - targets_.begin();
}

void Scorecard::run(Ensemble& ensemble, const Matrix& series, Index end,
                    const Execution& execution) {
  const Index unscored = std::max(earliest_, targets_.front() - leads_.back()) + 1;
  ensemble.run(series, std::min(unscored, end), execution);
  const Index first = ensemble.position;
  if (first >= end) return;
  std::vector<Index> slots(end - first + leads_.back(), -1);
  for (Index i = slot_of(first); i < slot_of(end + leads_.back()); ++i) {
    slots[targets_[i] - first] = i;
  }

  const Index dimension = series.cols();
  const auto score = [&](Index bank, const RowBlock& block, Index row, const EntriesView& errors) {
    for (Index lead = 0; lead < length_of(leads_); ++lead) {
      const Index slot = slots[row + leads_[lead] - 1 - first];
      if (slot < 0) continue;
      const Entry lengths =
          scores_.record(bank, lead, slot, errors.row(lead * dimension).data(), dimension);
      if (lead > 0) continue;
      const double* const outcome = &block.values(row - block.first, 0);
      Entry outward = Entry::Zero();
      for (Index j = 0; j < dimension; ++j) outward += outcome[j] * errors.row(j);
      lengths_.row(bank * length_of(targets_) + slot) = lengths;
      outward_.row(bank * length_of(targets_) + slot) = outward;
    }
  };
  ensemble.run(series, end, execution, leads_, score);
}

std::vector<Index> Scorecard::scored_rows() const {
  return {targets_.begin() + slot_of(earliest_ + 1), targets_.end()};
}

Validation Scorecard::validation(Index end, const Execution& execution) const {
  return scores_.validation(slot_of(end), execution);
}

Vector Scorecard::errors(bool flat) const {
  const Index count = length_of(targets_);
  const Vector weights = discounts_of(count, 1).cwiseProduct(scores_.precisions(0));
  Entries sums = Entries::Zero(lengths_.rows() / count, kBankSize);
  for (Index bank = 0, at = 0; bank < sums.rows(); ++bank) {
    for (Index i = 0; i < count; ++i, ++at) {
      const Entry lengths = lengths_.row(at);
      sums.row(bank) += weights[i] * (flat ? lengths : angles_of(lengths, outward_.row(at)));
    }
  }
  return Vector::NullaryExpr(length_of(places_), [&](Index i) { return sums.data()[places_[i]]; }) /
         weights.sum();
}

}  // namespace spherecast::detail
