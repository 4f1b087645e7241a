// Kalman filters side by side, one in each lane. Nothing passes between lanes, so a filter's
// results do not depend on its neighbours.
#pragma once

#include "kernels/kernels.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): see kernel_set.hpp.
namespace spherecast::kernels {

template <class Pack>
class Banks {
 public:
  static constexpr BankKernels kernels() { return {forecast, advance}; }

 private:
  static void forecast(const Bank& bank, const Target* targets, Size count, double* out) {
    const Size each = bank.dimension * kBankSize;
    for (Size lane = 0; lane < kBankSize; lane += Pack::kLanes) {
      const Banks some(bank, lane);
      Size i = 0;
      for (; i + 4 <= count; i += 4) {
        some.template project<4, 3>(targets + i, 0, bank.dimension, out + i * each);
      }
      for (; i < count; ++i) {
        some.template project<1, 8>(targets + i, 0, bank.dimension, out + i * each);
      }
    }
  }

  static void advance(const Bank& bank, const Arrival& row) {
    for (Size lane = 0; lane < kBankSize; lane += Pack::kLanes) {
      const Banks some(bank, lane);
      if (row.errors != nullptr) some.find_gain(row);
      some.predict();
      if (row.errors != nullptr) some.update(row);
    }
  }

  Banks(const Bank& bank, Size lane) : bank_(bank), lane_(lane) {}

  [[nodiscard]] Pack get(const double* entries, Size i = 0) const {
    return Pack::load(entries + i * kBankSize + lane_);
  }

  void set(double* entries, Size i, Pack value) const {
    value.store(entries + i * kBankSize + lane_);
  }

  void add(double* entries, Size i, Pack value) const { set(entries, i, get(entries, i) + value); }

  [[nodiscard]] double* column(Size j) const {
    return bank_.moments + j * bank_.states * kBankSize;
  }

  // Each target's loadings and design times the columns from `first` up to `end`.
  template <int Targets, int Columns>
  void project(const Target* targets, Size first, Size end, double* out) const {
    const Size states = bank_.states;
    const Size dynamic = bank_.dynamic_states;
    for (; first + Columns <= end; first += Columns, out += Columns * kBankSize) {
      const double* const columns = column(first);
      Pack sums[Targets * Columns];
      // Taking the outcome from the level first keeps the digits of a small difference.
#pragma GCC unroll 12
      for (int k = 0; k < Targets * Columns; ++k) {
        const double* const outcome = targets[k / Columns].outcome;
        sums[k] = get(columns, k % Columns * states) -
                  Pack::all(outcome != nullptr ? outcome[first + k % Columns] : 0);
      }
      for (Size s = kSlope; s < dynamic; ++s) {
#pragma GCC unroll 12
        for (int k = 0; k < Targets * Columns; ++k) {
          sums[k] = multiply_add(get(targets[k / Columns].loadings, s),
                                 get(columns, k % Columns * states + s), sums[k]);
        }
      }
      for (Size s = dynamic; s < states; ++s) {
#pragma GCC unroll 12
        for (int k = 0; k < Targets * Columns; ++k) {
          sums[k] = multiply_add(Pack::all(targets[k / Columns].design[s - dynamic]),
                                 get(columns, k % Columns * states + s), sums[k]);
        }
      }
#pragma GCC unroll 12
      for (int k = 0; k < Targets * Columns; ++k) {
        set(out, k / Columns * bank_.dimension + k % Columns, sums[k]);
      }
    }
    if constexpr (Columns > 1) {
      if (first < end) project<Targets, Columns - 1>(targets, first, end, out);
    }
  }

  // Multiplies `count` vectors by T. State s of vector i is entry s * state_stride + i * stride.
  void transition(double* vectors, Size state_stride, Size count, Size stride) const {
    const Pack damping = get(bank_.damping);
    const Size lags = bank_.dynamic_states - kFirstLag;
    const double* const coefficients = bank_.ar_coefficients;
    for (; count > 0; --count, vectors += stride * kBankSize) {
      const Pack slope = damping * get(vectors, kSlope * state_stride);
      set(vectors, kSlope * state_stride, slope);
      add(vectors, kLevel, slope + get(vectors, kDrift * state_stride));
      double* const ar = vectors + kFirstLag * state_stride * kBankSize;
      Pack next = get(coefficients, lags - 1) * get(ar, (lags - 1) * state_stride);
      for (Size lag = lags - 1; lag > 0; --lag) {
        const Pack later = get(ar, (lag - 1) * state_stride);
        set(ar, lag * state_stride, later);
        next = multiply_add(get(coefficients, lag - 1), later, next);
      }
      set(ar, 0, next);
    }
  }

  // (T P T' + Q) Z', as T P (Z T)' + Q Z', since the target's loadings are Z T.
  void find_gain(const Arrival& row) const {
    double* const gain = bank_.gain;
    const double* const disturbances = bank_.disturbance_variances;
    const Target plain{row.target.loadings, row.target.design, nullptr};
    project<1, 8>(&plain, bank_.dimension, bank_.dimension + bank_.states, gain);
    transition(gain, 1, 1, 0);
    add(gain, kLevel, get(disturbances, kLevel));
    if (row.is_break) add(gain, kLevel, get(bank_.prior_variances, kLevel));
    add(gain, kSlope, Pack::all(row.offset) * get(disturbances, kSlope));
    add(gain, kFirstLag, get(disturbances, kFirstLag));
    for (Size s = bank_.dynamic_states; s < bank_.states; ++s) {
      add(gain, s, Pack::all(row.target.design[s - bank_.dynamic_states]) * get(disturbances, s));
    }
  }

  // a = T a and P = T P T' + Q.
  void predict() const {
    const Size states = bank_.states;
    double* const covariance = column(bank_.dimension);
    transition(bank_.moments, 1, bank_.dimension + states, states);
    transition(covariance, states, states, 1);
    for (Size s = 0; s < states; ++s) {
      add(covariance, s * (states + 1), get(bank_.disturbance_variances, s));
    }
  }

  [[nodiscard]] Pack forecast_variance(const Arrival& row) const {
    const double* const gain = bank_.gain;
    Pack variance = get(bank_.noise_variance) +
                    Pack::all(row.extra_noise) * get(bank_.row_variance) +
                    Pack::all(row.offset) * (get(gain, kSlope) + get(gain, kDrift)) +
                    (get(gain, kLevel) + get(gain, kFirstLag));
    for (Size s = bank_.dynamic_states; s < bank_.states; ++s) {
      variance = variance + Pack::all(row.target.design[s - bank_.dynamic_states]) * get(gain, s);
    }
    return variance;
  }

  // As HuberWeights::next, but an innovation within the row's tolerance keeps its weight.
  [[nodiscard]] Pack huber_weight(const Arrival& row, Pack variance, Pack precision) const {
    const Pack one = Pack::all(1);
    Pack squares;
    for (Size j = 0; j < bank_.dimension; ++j) {
      squares = squares + get(row.errors, j) * get(row.errors, j);
    }
    const Pack length = root(squares);
    const Pack size = length * precision;
    const Pack diffuse = variance - Pack::all(bank_.diffuse_variance);
    const Pack seen = get(bank_.count);
    const Pack count = if_positive(Pack::all(bank_.huber_memory) - seen, seen + one, seen);
    const Pack scale = get(bank_.scale) + (size - get(bank_.scale)) * (one / count);
    set(bank_.count, 0, if_positive(diffuse, seen, count));
    set(bank_.scale, 0, if_positive(diffuse, get(bank_.scale), scale));

    const Pack limit = get(bank_.huber_threshold) * scale;
    const Pack weight = if_positive(diffuse, one, if_positive(size - limit, limit / size, one));
    if (row.tolerance == 0) return weight;
    const Pack tolerance = Pack::all(row.tolerance);
    return larger(weight, if_positive(length - tolerance, tolerance / length, one));
  }

  // With innovation v, its variance F and Huber weight w: a += w P Z' v / F, P -= w P Z' Z P / F.
  void update(const Arrival& row) const {
    double* const gain = bank_.gain;
    if (row.is_break) add(column(bank_.dimension), kLevel, get(bank_.prior_variances, kLevel));
    const Pack variance = forecast_variance(row);
    const Pack precision = Pack::all(1) / root(variance);
    const Pack weight = huber_weight(row, variance, precision);
    set(bank_.factor, 0, weight * precision);

    // Scaling both factors alike keeps the covariance symmetric.
    const Pack factor = root(weight) * precision;
    for (Size s = 0; s < bank_.states; ++s) set(gain, s, factor * get(gain, s));
    subtract_gain<4>(column(0), row.errors, bank_.dimension, factor);
    subtract_gain<4>(column(bank_.dimension), gain, bank_.states, Pack::all(1));
  }

  // From each of `count` columns, the gain times `factor` times its entry of `multiples`.
  template <int Columns>
  void subtract_gain(double* columns, const double* multiples, Size count, Pack factor) const {
    const Size states = bank_.states;
    const double* const gain = bank_.gain;
    for (; count >= Columns; count -= Columns) {
      Pack negated[Columns];
#pragma GCC unroll 4
      for (int c = 0; c < Columns; ++c) negated[c] = Pack() - factor * get(multiples, c);
      for (Size s = 0; s < states; ++s) {
        const Pack own = get(gain, s);
#pragma GCC unroll 4
        for (int c = 0; c < Columns; ++c) {
          set(columns, c * states + s, multiply_add(own, negated[c], get(columns, c * states + s)));
        }
      }
      columns += Columns * states * kBankSize;
      multiples += Columns * kBankSize;
    }
    if constexpr (Columns > 1) {
      if (count > 0) subtract_gain<Columns - 1>(columns, multiples, count, factor);
    }
  }

  // A copy, which no store through its pointers can change, and so it stays in registers.
  Bank bank_;
  Size lane_;
};

}  // namespace spherecast::kernels
// NOLINTEND(modernize-avoid-c-arrays)
