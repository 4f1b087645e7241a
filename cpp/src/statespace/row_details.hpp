// How each row was observed, where rows differ in that.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "spherecast/types.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {

/// The defaults are those of an ordinary row.
struct RowDetail {
  /// Noise beyond an ordinary row's, in multiples of that row's variance.
  double extra_noise = 0;

  /// An innovation up to this length is no outlier, whatever its Huber weight would be.
  double tolerance = 0;

  /// The row was observed this many steps after its place.
  double offset = 0;

  /// The level jumps here, by any amount.
  bool is_break = false;

  bool operator==(const RowDetail& other) const {
    return extra_noise == other.extra_noise && tolerance == other.tolerance &&
           offset == other.offset && is_break == other.is_break;
  }
};

/// Cheap to copy. A row that it does not have is ordinary.
class RowDetails {
 public:
  RowDetails() = default;
  explicit RowDetails(std::vector<RowDetail> rows)
      : rows_(std::make_shared<const std::vector<RowDetail>>(std::move(rows))) {}

  /// The same, with breaks at the ascending `rows`.
  [[nodiscard]] RowDetails with_breaks(const std::vector<Index>& rows) const {
    if (rows.empty()) return *this;
    std::vector<RowDetail> all = rows_ ? *rows_ : std::vector<RowDetail>();
    all.resize(std::max(length_of(all), rows.back() + 1));
    for (const Index row : rows) all[row].is_break = true;
    return RowDetails(std::move(all));
  }

  RowDetail operator[](Index row) const {
    return rows_ && row < length_of(*rows_) ? (*rows_)[row] : RowDetail{};
  }

 private:
  std::shared_ptr<const std::vector<RowDetail>> rows_;
};

}  // namespace spherecast::detail
