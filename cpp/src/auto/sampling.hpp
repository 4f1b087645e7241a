// How much of each row's noise is sampling, and what follows from that. docs/rows.md has the model.
#pragma once

#include <vector>

#include "spherecast/observations.hpp"
#include "statespace/row_details.hpp"

namespace spherecast::detail {

struct Sampling {
  /// The noise over that of multinomial samples; 0 where there are no sample sizes.
  double dispersion = 0;

  /// Those of a usual row.
  double size = 1;
  double replicates = 1;

  /// From the `present` rows of `series`, which are those of `past` once completed.
  static Sampling estimate(const Observations& past, const Matrix& series,
                           const std::vector<Index>& present);

  /// Throws InputError unless `saved` is empty, or what `values` gave.
  static Sampling parse(const std::vector<double>& saved);

  [[nodiscard]] std::vector<double> values() const { return {dispersion, size, replicates}; }

  /// The part of a usual row's noise that is sampling.
  [[nodiscard]] double share() const;

  /// Below this share a part is rare: the root of its count would be biased.
  [[nodiscard]] double rare_share() const;

  /// The tolerances are lengths between square roots, so a series on another scale has none.
  [[nodiscard]] RowDetails details(const Observations& past, const Matrix& series,
                                   bool tolerances) const;
};

}  // namespace spherecast::detail
