// Kalman filters side by side, one in each lane. Nothing passes between lanes, so a filter's
// results do not depend on its neighbours.
//
// The coefficients can outgrow the first cache. But the transition leaves them alone, so their
// updates wait, and several rows share each pass over them.
#pragma once

#include "kernels/kernels.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): see kernel_set.hpp.
namespace spherecast::kernels {

template <class Pack>
class Banks {
 public:
  static constexpr BankKernels kernels() {
    return {in_all_lanes<&Banks::project>, in_all_lanes<&Banks::forecast>,
            in_all_lanes<&Banks::advance>, in_all_lanes<&Banks::settle>};
  }

 private:
  /// A matrix of entries, or of plain numbers. Its strides count those.
  struct Grid {
    const double* data;
    Size row_stride;
    Size column_stride = 1;
  };

  /// What a product's left factor holds, and whether the product is added or subtracted.
  enum class Product : unsigned char { kAddNumbers, kAddEntries, kSubtractEntries };

  struct Shape {
    Size rows;
    Size terms;
    Size columns;
  };

  template <auto Method, class... Arguments>
  static void in_all_lanes(const Bank& bank, Arguments... arguments) {
    for (Size lane = 0; lane < kBankSize; lane += Pack::kLanes) {
      (Banks(bank, lane).*Method)(arguments...);
    }
  }

  Banks(const Bank& bank, Size lane)
      : bank_(bank),
        lane_(lane),
        width_(bank.dimension + bank.coefficients + bank.dynamic_states) {}

  [[nodiscard]] Pack get(const double* entries, Size i = 0) const {
    return Pack::load(entries + i * kBankSize + lane_);
  }

  void set(double* entries, Size i, Pack value) const {
    value.store(entries + i * kBankSize + lane_);
  }

  void add(double* entries, Size i, Pack value) const { set(entries, i, get(entries, i) + value); }

  void clear(double* entries, Size count) const {
    for (Size i = 0; i < count; ++i) set(entries, i, Pack());
  }

  [[nodiscard]] double* at(Size row, Size column = 0) const {
    return bank_.moments + (row * width_ + column) * kBankSize;
  }

  [[nodiscard]] Size first_pending_row() const { return bank_.dynamic_states; }
  [[nodiscard]] Size first_coefficient_row() const {
    return bank_.dynamic_states + bank_.most_pending;
  }
  [[nodiscard]] Size first_dynamic_column() const { return bank_.dimension + bank_.coefficients; }

  // out += left right, or -=. A cell's terms are added in order, whatever the shape.
  template <Product Kind>
  void multiply(Shape shape, Grid left, Grid right, double* out, Size stride) const {
    constexpr Size kUnit = Kind == Product::kAddNumbers ? 1 : kBankSize;
    if (shape.terms == 0) return;
    for (; shape.rows >= 4; shape.rows -= 4) {
      multiply_band<Kind, 4, 3>(shape, left, right, out, stride);
      left.data += 4 * left.row_stride * kUnit;
      out += 4 * stride * kBankSize;
    }
    for (; shape.rows > 0; --shape.rows) {
      multiply_band<Kind, 1, 8>(shape, left, right, out, stride);
      left.data += left.row_stride * kUnit;
      out += stride * kBankSize;
    }
  }

  template <Product Kind, int Rows, int Columns>
  void multiply_band(Shape shape, Grid left, Grid right, double* out, Size stride) const {
    for (; shape.columns >= Columns; shape.columns -= Columns) {
      Pack sums[Rows * Columns];
#pragma GCC unroll 12
      for (int k = 0; k < Rows * Columns; ++k) {
        sums[k] = get(out, k / Columns * stride + k % Columns);
      }
      for (Size term = 0; term < shape.terms; ++term) {
#pragma GCC unroll 12
        for (int k = 0; k < Rows * Columns; ++k) {
          const Size i = k / Columns * left.row_stride + term * left.column_stride;
          const Pack a = Kind == Product::kAddNumbers ? Pack::all(left.data[i]) : get(left.data, i);
          const Pack b =
              get(right.data, term * right.row_stride + k % Columns * right.column_stride);
          sums[k] = Kind == Product::kSubtractEntries ? subtract_product(sums[k], a, b)
                                                      : multiply_add(a, b, sums[k]);
        }
      }
#pragma GCC unroll 12
      for (int k = 0; k < Rows * Columns; ++k) {
        set(out, k / Columns * stride + k % Columns, sums[k]);
      }
      right.data += Columns * right.column_stride * kBankSize;
      out += Columns * kBankSize;
    }
    if constexpr (Columns > 1) {
      if (shape.columns > 0) {
        multiply_band<Kind, Rows, Columns - 1>(shape, left, right, out, stride);
      }
    }
  }

  // For each row of `design`, adds its product with the covariances in `count` rows from `first`.
  void add_design_products(Panel design, Size first, Size count, double* out) const {
    multiply<Product::kAddNumbers>({design.rows, bank_.coefficients, count},
                                   {design.data, design.stride},
                                   {at(first, bank_.dimension), 1, width_}, out, count);
  }

  // Adds to `count` columns from `first` what the pending rows have done to a projection.
  void add_pending(Panel design, Size first, Size count, double* out) const {
    const Size pending = bank_.pending;
    if (pending == 0 || bank_.coefficients == 0) return;
    for (Size row = 0; row < design.rows; row += 4, out += 4 * count * kBankSize) {
      const Size rows = design.rows - row < 4 ? design.rows - row : 4;
      double overlaps[4 * kMostPending * kBankSize];
      clear(overlaps, rows * pending);
      add_design_products({design.data + row * design.stride, rows, 0, design.stride},
                          first_pending_row(), pending, overlaps);
      multiply<Product::kSubtractEntries>({rows, pending, count}, {overlaps, pending},
                                          {at(first_pending_row(), first), width_}, out, count);
    }
  }

  void project(Panel design, Size first, Size count, double* out) const {
    clear(out, design.rows * count);
    multiply<Product::kAddNumbers>({design.rows, bank_.coefficients, count},
                                   {design.data, design.stride},
                                   {at(first_coefficient_row(), first), width_}, out, count);
  }

  void forecast(const Targets& targets, double* out) const {
    const Size dimension = bank_.dimension;
    const Size dynamic = bank_.dynamic_states;
    add_pending(targets.design, 0, dimension, out);
    // Taking the outcome from the level first keeps the digits of a small difference.
    for (Size i = 0; i < targets.design.rows; ++i) {
      const double* const outcome = targets.outcomes != nullptr ? targets.outcomes[i] : nullptr;
      for (Size j = 0; j < dimension; ++j) {
        const Pack taken = Pack::all(outcome != nullptr ? outcome[j] : 0);
        add(out, i * dimension + j, get(at(kLevel), j) - taken);
      }
    }
    multiply<Product::kAddEntries>({targets.design.rows, dynamic - kSlope, dimension},
                                   {targets.loadings + kSlope * kBankSize, dynamic},
                                   {at(kSlope), width_}, out, dimension);
  }

  void advance(const Arrival& row) const {
    double* const own = at(first_pending_row() + bank_.pending);
    if (row.errors == nullptr) {
      clear(own, width_);
      predict();
      return;
    }
    find_gain(row, own + bank_.dimension * kBankSize);
    predict();
    update(row, own);
  }

  void settle() const {
    const Size dimension = bank_.dimension;
    const Size count = bank_.coefficients;
    multiply<Product::kSubtractEntries>(
        {count, bank_.pending, dimension + count}, {at(first_pending_row(), dimension), 1, width_},
        {at(first_pending_row()), width_}, at(first_coefficient_row()), width_);
    const Pack rows = Pack::all(static_cast<double>(bank_.pending));
    for (Size c = 0; c < count; ++c) {
      add(at(first_coefficient_row() + c), dimension + c,
          rows * get(bank_.disturbance_variances, bank_.dynamic_states + c));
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

  // (T P T' + Q) Z', as T P (Z T)' + Q Z', since the row's loadings are Z T.
  void find_gain(const Arrival& row, double* gain) const {
    const Size count = bank_.coefficients;
    const Size dynamic = bank_.dynamic_states;
    const double* const disturbances = bank_.disturbance_variances;
    double* const of_dynamic = gain + count * kBankSize;
    const Panel design{row.design, 1, count, count};
    const auto rows = static_cast<double>(bank_.pending + 1);
    for (Size c = 0; c < count; ++c) {
      const Pack added = Pack::all(rows * row.design[c]) * get(disturbances, dynamic + c);
      set(gain, c, get(row.covariances, c) + added);
    }
    add_pending(design, bank_.dimension, count, gain);
    clear(of_dynamic, dynamic);
    add_design_products(design, kLevel, dynamic, of_dynamic);
    multiply<Product::kAddEntries>({1, dynamic, count + dynamic}, {row.loadings, 0},
                                   {at(kLevel, bank_.dimension), width_}, gain, 0);
    transition(of_dynamic, 1, 1, 0);
    add(of_dynamic, kLevel, get(disturbances, kLevel));
    if (row.is_break) add(of_dynamic, kLevel, get(bank_.level_prior_variance));
    add(of_dynamic, kSlope, Pack::all(row.offset) * get(disturbances, kSlope));
    add(of_dynamic, kFirstLag, get(disturbances, kFirstLag));
  }

  // a = T a and P = T P T' + Q, in the rows of the dynamic states.
  void predict() const {
    double* const covariance = at(kLevel, first_dynamic_column());
    transition(bank_.moments, width_, width_, 1);
    transition(covariance, 1, bank_.dynamic_states, width_);
    for (Size s = 0; s < bank_.dynamic_states; ++s) {
      add(covariance, s * (width_ + 1), get(bank_.disturbance_variances, s));
    }
  }

  [[nodiscard]] Pack forecast_variance(const Arrival& row, const double* gain) const {
    const double* const of_dynamic = gain + bank_.coefficients * kBankSize;
    Pack variance = get(bank_.noise_variance) +
                    Pack::all(row.extra_noise) * get(bank_.row_variance) +
                    Pack::all(row.offset) * (get(of_dynamic, kSlope) + get(of_dynamic, kDrift)) +
                    (get(of_dynamic, kLevel) + get(of_dynamic, kFirstLag));
    for (Size c = 0; c < bank_.coefficients; ++c) {
      variance = variance + Pack::all(row.design[c]) * get(gain, c);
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
  // `own` is the row's place among the pending ones, and already has the gain.
  void update(const Arrival& row, double* own) const {
    const Size dimension = bank_.dimension;
    if (row.is_break) add(at(kLevel), first_dynamic_column(), get(bank_.level_prior_variance));
    const Pack variance = forecast_variance(row, own + dimension * kBankSize);
    const Pack precision = Pack::all(1) / root(variance);
    const Pack weight = huber_weight(row, variance, precision);
    set(bank_.factor, 0, weight * precision);

    // Scaling both factors alike keeps the covariance symmetric.
    const Pack factor = root(weight) * precision;
    for (Size j = 0; j < dimension; ++j) set(own, j, factor * get(row.errors, j));
    for (Size j = dimension; j < width_; ++j) set(own, j, factor * get(own, j));
    multiply<Product::kSubtractEntries>({bank_.dynamic_states, 1, width_},
                                        {own + first_dynamic_column() * kBankSize, 1}, {own, 0},
                                        at(kLevel), width_);
  }

  // A copy, which no store through its pointers can change, and so it stays in registers.
  Bank bank_;
  Size lane_;
  Size width_;
};

}  // namespace spherecast::kernels
// NOLINTEND(modernize-avoid-c-arrays)
