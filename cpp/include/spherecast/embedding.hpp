// How each kind of data goes to the sphere and back. Models know nothing of kinds.
#pragma once

#include <optional>
#include <utility>

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast {

/// The values that a column can take. `highest` may be infinite.
struct Range {
  double lowest;
  double highest;
};

class Embedding {
 public:
  virtual ~Embedding() = default;

  /// n x d unit vectors for `values` (n x columns), where d is the number of columns, plus one for
  /// a Proportion, an Angle or a LatLon. A row with any NaN becomes a gap.
  ///
  /// Throws CellError for
  /// a value that the kind does not allow, and InputError for the wrong number of columns.
  [[nodiscard]] Matrix to_sphere(const MatrixRef& values, const Execution& execution = {}) const;

  /// n x columns values for `points` (n x d unit vectors, whose lengths are not checked). Gaps stay
  /// gaps. Throws InputError if d does not suit the kind.
  [[nodiscard]] Matrix from_sphere(const MatrixRef& points) const;

  /// The length of a full turn if `column` is circular, and otherwise 0.
  [[nodiscard]] virtual double turn(Index /*column*/) const { return 0; }

  /// `value` brought into the range of `column`.
  [[nodiscard]] virtual double wrap(double value, Index /*column*/) const { return value; }

  /// If `column` lies between fixed limits. Its intervals then come from its own errors alone.
  [[nodiscard]] virtual std::optional<Range> range(Index /*column*/) const { return std::nullopt; }

 protected:
  using RowOut = Eigen::Ref<Point>;

  Embedding() = default;
  Embedding(const Embedding&) = default;
  Embedding(Embedding&&) = default;
  Embedding& operator=(const Embedding&) = default;
  Embedding& operator=(Embedding&&) = default;

 private:
  /// How many more coordinates than columns there are.
  [[nodiscard]] virtual Index extra_coordinates() const { return 0; }

  /// Throws InputError unless the kind can have so many columns.
  virtual void require_columns(Index columns) const = 0;

  /// Writes the `point` (d) of one row of `values`, which has no NaN. A CellError should name
  /// `row`.
  virtual void lift(const PointRef& values, Index row, RowOut point) const = 0;

  /// The inverse of `lift`.
  virtual void lower(const PointRef& point, RowOut values) const = 0;
};

/// Amounts or shares, at least 0, go to the square roots of their shares. On the way back, negative
/// coordinates become 0, and the shares sum to 1.
class Composition : public Embedding {
 public:
  Composition() = default;

  [[nodiscard]] std::optional<Range> range(Index column) const override;

 protected:
  /// A column's amount is its value times its weight.
  explicit Composition(Point weights) : weights_(std::move(weights)) {}

 private:
  void require_columns(Index columns) const override;
  void lift(const PointRef& values, Index row, RowOut point) const override;
  void lower(const PointRef& point, RowOut values) const override;

  Point weights_;
};

/// Counts or density values. They come back integrating to 1 by the trapezoid rule on the grid, or
/// summing to 1 if there is none.
class Density final : public Composition {
 public:
  Density() = default;

  /// `grid` has a value for each column. Throws InputError unless there are at least two, finite
  /// and strictly ascending.
  explicit Density(const VectorRef& grid);
};

/// One column from 0 to `whole`, as the shares of itself and of the rest.
class Proportion final : public Embedding {
 public:
  /// Throws InputError unless `whole` is positive and finite.
  explicit Proportion(double whole = 1);

  [[nodiscard]] std::optional<Range> range(Index column) const override;

 private:
  [[nodiscard]] Index extra_coordinates() const override { return 1; }
  void require_columns(Index columns) const override;
  void lift(const PointRef& values, Index row, RowOut point) const override;
  void lower(const PointRef& point, RowOut values) const override;

  double whole_;
};

/// One column, which comes back in [0, 360) or [0, 2 pi).
class Angle final : public Embedding {
 public:
  explicit Angle(bool radians = false);

  [[nodiscard]] double turn(Index /*column*/) const override { return turn_; }
  [[nodiscard]] double wrap(double value, Index column) const override;

 private:
  [[nodiscard]] Index extra_coordinates() const override { return 1; }
  void require_columns(Index columns) const override;
  void lift(const PointRef& values, Index row, RowOut point) const override;
  void lower(const PointRef& point, RowOut values) const override;

  double turn_;
};

struct LatLonFormat {
  bool radians = false;
  bool longitude_first = false;

  /// Longitudes come back in [0, 360) and not in [-180, 180).
  bool eastward = false;
};

/// Two columns: latitude and longitude.
class LatLon final : public Embedding {
 public:
  explicit LatLon(const LatLonFormat& format = {});

  [[nodiscard]] double turn(Index column) const override;
  [[nodiscard]] double wrap(double value, Index column) const override;

 private:
  [[nodiscard]] Index extra_coordinates() const override { return 1; }
  void require_columns(Index columns) const override;
  void lift(const PointRef& values, Index row, RowOut point) const override;
  void lower(const PointRef& point, RowOut values) const override;

  double turn_;
  double lowest_longitude_;
  Index latitude_;
  Index longitude_;
};

/// Rows that have length 1 already, within 1e-6.
class UnitVectors final : public Embedding {
 public:
  [[nodiscard]] std::optional<Range> range(Index column) const override;

 private:
  void require_columns(Index columns) const override;
  void lift(const PointRef& values, Index row, RowOut point) const override;
  void lower(const PointRef& point, RowOut values) const override;
};

}  // namespace spherecast
