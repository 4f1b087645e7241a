#include "statespace/filter_bank.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/numbers.hpp"
#include "support/products.hpp"

namespace spherecast::detail {
namespace {

using kernels::kDrift;
using kernels::kFirstLag;
using kernels::kLevel;
using kernels::kSlope;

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
      robust_(Entries::Zero(kFactor + 1, kBankSize)) {
  Index lags = 1;
  for (const auto& model : models) lags = std::max(lags, length_of(model.ar_coefficients));
  const Index dynamic = kFirstLag + lags;
  const Index states = dynamic + length_of(columns_);
  ar_coefficients_.resize(lags, kBankSize);
  prior_variances_.resize(states, kBankSize);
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
      prior_variances_(state, lane) = form.prior_variances()[source];
      disturbance_variances_(state, lane) = form.disturbance_variances()[source];
    }
  }

  moments_ = Aligned((dimension_ + states + 1) * states * kBankSize);
  Eigen::Map<Entries> moments(moments_.data(), moments_.size() / kBankSize, kBankSize);
  moments.setZero();
  for (Index j = 0; j < dimension_; ++j) moments.row(j * states + kLevel).setConstant(level[j]);
  for (Index state = 0; state < states; ++state) {
    moments.row((dimension_ + state) * states + state) = prior_variances_.row(state);
  }
}

double FilterBank::row_nanoseconds() const {
  return 100 + real(moments_.size()) / real(2 * kBankSize);
}

kernels::Bank FilterBank::view() const {
  // NOLINTBEGIN(cppcoreguidelines-pro-type-const-cast): only `run` lets a kernel write.
  auto* const moments = const_cast<double*>(moments_.data());
  auto* const robust = const_cast<double*>(robust_.data());
  // NOLINTEND(cppcoreguidelines-pro-type-const-cast)
  return {dimension_,
          kFirstLag + ar_coefficients_.rows(),
          prior_variances_.rows(),
          noise_variance_.data(),
          row_variance_.data(),
          damping_.data(),
          ar_coefficients_.data(),
          prior_variances_.data(),
          disturbance_variances_.data(),
          huber_threshold_.data(),
          real(huber_.memory),
          huber_.diffuse_variance,
          moments,
          robust + kScale * kBankSize,
          robust + kCount * kBankSize,
          robust + kFactor * kBankSize,
          moments + moments_.size() - prior_variances_.size()};
}

kernels::Panel FilterBank::own_design(const MatrixRef& design, Matrix& room) const {
  if (columns_.empty() || columns_.back() < length_of(columns_)) return panel_of(design);
  room.resize(design.rows(), length_of(columns_));
  for (Index i = 0; i < room.rows(); ++i) {
    for (Index k = 0; k < room.cols(); ++k) room(i, k) = design(i, columns_[k]);
  }
  return panel_of(room);
}

void FilterBank::run(const RowBlock& block, Index count, const std::vector<Index>& leads,
                     const Visitor& visit) {
  const kernels::Bank bank = view();
  const Index dynamic = bank.dynamic_states;
  Matrix room;
  const kernels::Panel design = own_design(block.design, room);
  const Entries on_time = loadings(leads, kInfinity);
  Entries late = on_time;
  Entries errors(length_of(leads) * dimension_, kBankSize);
  std::vector<kernels::Target> targets(leads.size());

  for (Index i = 0; i < count; ++i) {
    for (Index lead = 0; lead < length_of(leads); ++lead) {
      const Index at = i + leads[lead] - 1;
      const Index first = lead * dynamic;
      targets[lead] = {&on_time(first, 0), design.data + at * design.stride, &block.values(at, 0)};
      const double offset = block.details[block.first + at].offset;
      if (offset == 0) continue;
      // The level moves on at the pace that it has by then.
      late.row(first + kSlope) =
          on_time.row(first + kSlope) + offset * damping_.pow(real(leads[lead]));
      late.row(first + kDrift) = on_time.row(first + kDrift) + offset;
      targets[lead].loadings = &late(first, 0);
    }
    kernels_->forecast(bank, targets.data(), length_of(targets), errors.data());
    const RowDetail detail = block.details[block.first + i];
    kernels_->advance(bank, {targets[0], std::isnan(block.values(i, 0)) ? nullptr : errors.data(),
                             detail.extra_noise, detail.tolerance, detail.offset, detail.is_break});
    if (visit) visit(block.first + i, errors);
  }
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
  Matrix room;
  const kernels::Panel own = own_design(design, room);
  std::array<kernels::Target, 16> targets{};
  for (Index done = 0; done < own.rows; done += length_of(targets)) {
    const Index count = std::min(length_of(targets), own.rows - done);
    for (Index i = 0; i < count; ++i) {
      targets[i] = {&loadings((first + done + i) * bank.dynamic_states, 0),
                    own.data + (done + i) * own.stride, nullptr};
    }
    kernels_->forecast(bank, targets.data(), count, &out(done * dimension_, 0));
  }
}

}  // namespace spherecast::detail
