#include "statespace/filter_bank.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"
#include "support/products.hpp"

namespace spherecast::detail {
namespace {

using kernels::kDrift;
using kernels::kFirstLag;
using kernels::kLevel;
using kernels::kSlope;

// With fewer, a long wait would cost more in corrections than it saves. Results depend on it only
// by rounding.
constexpr Index kManyCoefficients = 24;

std::vector<Index> columns_used_by(const std::vector<StructuralModel>& models) {
  std::vector<Index> columns;
  for (Index k = 0; k < length_of(models.front().coefficients); ++k) {
    const auto uses = [&](const StructuralModel& model) { return model.coefficients[k].is_used(); };
    if (std::any_of(models.begin(), models.end(), uses)) columns.push_back(k);
  }
  return columns;
}

}  // namespace

FilterBank::FilterBank(const std::vector<StructuralModel>& models,
                       const std::vector<HuberOptions>& huber, const PointRef& level,
                       const Execution& execution)
    : kernels_(&kernels_for(execution).banks),
      huber_(huber.front()),
      dimension_(level.size()),
      columns_(columns_used_by(models)),
      most_pending_(length_of(columns_) >= kManyCoefficients ? kernels::kMostPending
                                                             : kernels::kMostPending / 2),
      robust_(Entries::Zero(kFactor + 1, kBankSize)) {
  Index lags = 1;
  for (const auto& model : models) lags = std::max(lags, length_of(model.ar_coefficients));
  const Index dynamic = kFirstLag + lags;
  const Index states = dynamic + length_of(columns_);
  ar_coefficients_.resize(lags, kBankSize);
  Entries prior_variances(states, kBankSize);
  disturbance_variances_.resize(states, kBankSize);
  for (Index lane = 0; lane < kBankSize; ++lane) {
    const Index own = std::min(lane, length_of(models) - 1);
    const Representation form(models[own], lags);
    noise_variance_[lane] = models[own].noise_variance;
    row_variance_[lane] = form.row_variance();
    damping_[lane] = models[own].damping;
    huber_threshold_[lane] = std::min(huber[own].threshold, kLargestSquarable);
    ar_coefficients_.col(lane) = form.ar_coefficients();
    for (Index state = 0; state < states; ++state) {
      const Index source = state < dynamic ? state : dynamic + columns_[state - dynamic];
      prior_variances(state, lane) = form.prior_variances()[source];
      disturbance_variances_(state, lane) = form.disturbance_variances()[source];
    }
  }

  level_prior_variance_ = prior_variances.row(kLevel);

  const Index width = dimension_ + states;
  moments_ = Aligned((states + most_pending_) * width * kBankSize);
  Eigen::Map<Entries> moments(moments_.data(), moments_.size() / kBankSize, kBankSize);
  moments.setZero();
  for (Index j = 0; j < dimension_; ++j) moments.row(j).setConstant(level[j]);
  for (Index state = 0; state < states; ++state) {
    const Index row = state < dynamic ? state : state + most_pending_;
    const Index column = (state < dynamic ? width : dimension_) + state - dynamic;
    moments.row(row * width + column) = prior_variances.row(state);
  }
}

double FilterBank::row_nanoseconds() const {
  return 100 + real(moments_.size()) / real(3 * kBankSize);
}

kernels::Bank FilterBank::view() const {
  // NOLINTBEGIN(cppcoreguidelines-pro-type-const-cast): only `run` lets a kernel write.
  auto* const moments = const_cast<double*>(moments_.data());
  auto* const robust = const_cast<double*>(robust_.data());
  // NOLINTEND(cppcoreguidelines-pro-type-const-cast)
  return {dimension_,
          length_of(columns_),
          kFirstLag + ar_coefficients_.rows(),
          most_pending_,
          pending_,
          noise_variance_.data(),
          row_variance_.data(),
          damping_.data(),
          ar_coefficients_.data(),
          level_prior_variance_.data(),
          disturbance_variances_.data(),
          huber_threshold_.data(),
          real(huber_.memory),
          huber_.diffuse_variance,
          moments,
          robust + kScale * kBankSize,
          robust + kCount * kBankSize,
          robust + kFactor * kBankSize};
}

void FilterBank::pick_columns(const double* design, double* own) const {
  for (const Index column : columns_) *own++ = design[column];
}

void FilterBank::run(const RowBlock& block, Index count, const std::vector<Index>& leads,
                     const Visitor& visit) {
  kernels::Bank bank = view();
  const Index lead_count = length_of(leads);
  const Index coefficients = bank.coefficients;
  const Entries on_time = loadings(leads, kInfinity);
  Entries late = on_time;

  // These serve all the rows up to the next update of the coefficients.
  Matrix designs(most_pending_ * lead_count, coefficients);
  Aligned errors(designs.rows() * dimension_ * kBankSize);
  Aligned covariances(most_pending_ * coefficients * kBankSize);
  std::vector<const double*> outcomes(leads.size());

  for (Index first = 0, rows = 0; first < count; first += rows) {
    rows = std::min(count - first, most_pending_ - pending_);
    for (Index i = 0; i < rows; ++i) {
      for (Index lead = 0; lead < lead_count; ++lead) {
        pick_columns(block.design.row(first + i + leads[lead] - 1).data(),
                     designs.row(i * lead_count + lead).data());
      }
    }
    kernels_->project(bank, panel_of(designs.topRows(rows * lead_count)), 0, dimension_,
                      errors.data());
    kernels_->project(bank, {designs.data(), rows, coefficients, lead_count * coefficients},
                      dimension_, coefficients, covariances.data());

    for (Index i = 0; i < rows; ++i) {
      const Index row = block.first + first + i;
      for (Index lead = 0; lead < lead_count; ++lead) {
        outcomes[lead] = &block.values(first + i + leads[lead] - 1, 0);
      }
      const kernels::Targets targets{panel_of(designs.middleRows(i * lead_count, lead_count)),
                                     loadings_at(row, block.details, leads, on_time, late),
                                     outcomes.data()};
      double* const own = errors.data() + i * lead_count * dimension_ * kBankSize;
      kernels_->forecast(bank, targets, own);
      const RowDetail detail = block.details[row];
      kernels_->advance(
          bank, {targets.design.data, targets.loadings, std::isnan(*outcomes[0]) ? nullptr : own,
                 covariances.data() + i * coefficients * kBankSize, detail.extra_noise,
                 detail.tolerance, detail.offset, detail.is_break});
      bank.pending = ++pending_;
      if (visit) visit(row, EntriesView(own, lead_count * dimension_, kBankSize));
    }
    if (pending_ < most_pending_) continue;
    kernels_->settle(bank);
    bank.pending = pending_ = 0;
  }
}

// A row that is observed late finds the level moved on, at the pace that it has by then.
const double* FilterBank::loadings_at(Index row, const RowDetails& details,
                                      const std::vector<Index>& leads, const Entries& on_time,
                                      Entries& late) const {
  const auto offset_at = [&](Index lead) { return details[row + lead - 1].offset; };
  if (std::all_of(leads.begin(), leads.end(), [&](Index lead) { return offset_at(lead) == 0; })) {
    return on_time.data();
  }
  late = on_time;
  for (Index lead = 0; lead < length_of(leads); ++lead) {
    const Index first = lead * (kFirstLag + ar_coefficients_.rows());
    late.row(first + kSlope) += offset_at(leads[lead]) * damping_.pow(real(leads[lead]));
    late.row(first + kDrift) += offset_at(leads[lead]);
  }
  return late.data();
}

// Each step's loadings follow from the last's by the transpose of T, which costs less than a power.
Entries FilterBank::loadings(const std::vector<Index>& steps, double straight_steps) const {
  const Index lags = ar_coefficients_.rows();
  const Index dynamic = kFirstLag + lags;
  Entries all(length_of(steps) * dynamic, kBankSize);
  Entries now = Entries::Zero(dynamic + 1, kBankSize);  // The lag after the last stays 0.
  now.row(kLevel).setOnes();
  now.row(kFirstLag).setOnes();
  Entry slope = Entry::Ones();
  for (Index i = 0, step = 0; i < length_of(steps); ++i) {
    while (step < steps[i]) {
      const double past = real(++step) / straight_steps - 1;
      const double taper = past > 0 ? std::exp(-past) : 1;
      slope *= damping_;
      now.row(kSlope) += taper * slope;
      now.row(kDrift) += taper;
      const Entry first = now.row(kFirstLag);
      for (Index lag = 0; lag < lags; ++lag) {
        now.row(kFirstLag + lag) = first * ar_coefficients_.row(lag) + now.row(kFirstLag + lag + 1);
      }
    }
    all.middleRows(i * dynamic, dynamic) = now.topRows(dynamic);
  }
  return all;
}

void FilterBank::forecast(const Entries& loadings, Index first, const MatrixRef& design,
                          Entries& out) const {
  const kernels::Bank bank = view();
  // Unused columns are mostly the last, and are then simply not read.
  Matrix picked;
  const bool skips = !columns_.empty() && columns_.back() >= length_of(columns_);
  if (skips) picked.resize(design.rows(), length_of(columns_));
  for (Index i = 0; i < picked.rows(); ++i) pick_columns(design.row(i).data(), &picked(i, 0));
  const kernels::Panel own = skips ? panel_of(picked) : panel_of(design);
  kernels_->project(bank, own, 0, dimension_, out.data());
  kernels_->forecast(bank, {own, &loadings(first * bank.dynamic_states, 0), nullptr}, out.data());
}

}  // namespace spherecast::detail
