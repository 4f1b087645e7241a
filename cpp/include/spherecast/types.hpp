// The array types that the whole library speaks.
#pragma once

#include <Eigen/Core>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

namespace spherecast {

using Index = Eigen::Index;
using Vector = Eigen::VectorXd;

/// A point of the sphere, or a vector tangent to it.
using Point = Eigen::RowVectorXd;

/// One point a row. Row-major, so that a point is contiguous and NumPy arrays map without a copy.
using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Read-only arguments. Any Eigen expression binds; another layout costs a temporary copy.
using VectorRef = Eigen::Ref<const Vector>;
using PointRef = Eigen::Ref<const Point>;
using MatrixRef = Eigen::Ref<const Matrix>;

/// Sentences for the user on the fallbacks that a result needed.
using Notes = std::vector<std::string>;

/// How a setting that is not given is chosen.
enum class Select : std::uint8_t {
  kAuto,   ///< The library's own rule, whose cost grows in line with the data.
  kPaper,  ///< The procedure of Xu and Shang: cross-validation, or the information criterion.
};

/// The fewest rows, gaps aside, that a decomposition takes.
inline constexpr Index kFewestRows = 6;

/// A series is T x d, a unit vector for each even time step. A gap is a row of NaN. `row` must be
/// in [0, T), and is not checked.
inline bool is_gap(const MatrixRef& series, Index row) { return std::isnan(series(row, 0)); }

}  // namespace spherecast
