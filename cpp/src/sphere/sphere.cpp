#include "spherecast/sphere.hpp"

#include <initializer_list>

#include "sphere/checks.hpp"
#include "sphere/geometry.hpp"
#include "spherecast/errors.hpp"
#include "support/text.hpp"

namespace spherecast::sphere {
namespace {

// The number of rows that the arguments broadcast to.
Index common_rows(std::initializer_list<const MatrixRef*> arguments) {
  const Index columns = (*arguments.begin())->cols();
  Index rows = 1;
  for (const MatrixRef* argument : arguments) {
    detail::require(argument->cols() == columns, "the arguments have ", columns, " and ",
                    argument->cols(), " coordinates; give them the same number");
    if (argument->rows() == 1) continue;
    detail::require(rows == 1 || rows == argument->rows(), "the arguments have ", rows, " and ",
                    argument->rows(), " rows; give them the same number, or a single row");
    rows = argument->rows();
  }
  return rows;
}

template <class Rows>
auto row_of(const Rows& rows, Index row) {
  return rows.row(rows.rows() == 1 ? 0 : row);
}

[[noreturn]] void reject(Index row, const char* problem) {
  throw CellError(row, CellError::kWholeRow, problem);
}

}  // namespace

Vector distance(const MatrixRef& a, const MatrixRef& b) {
  Vector out(common_rows({&a, &b}));
  const Matrix from = detail::unit_points(a, "a");
  const Matrix to = detail::unit_points(b, "b");
  for (Index i = 0; i < out.size(); ++i) out[i] = detail::distance(row_of(from, i), row_of(to, i));
  return out;
}

Matrix exp(const MatrixRef& base, const MatrixRef& v) {
  Matrix out(common_rows({&base, &v}), v.cols());
  const Matrix from = detail::unit_points(base, "base");
  detail::require_finite(v, "v");
  for (Index i = 0; i < out.rows(); ++i) {
    const double length = row_of(v, i).norm();
    const double normal_part = row_of(v, i).dot(row_of(from, i));
    if (std::isinf(length)) reject(i, "v is too long to be an angle; give it in radians");
    if (std::abs(normal_part) > detail::kInputTolerance * (1 + length)) {
      reject(i, "v is not tangent at base; subtract its part along base");
    }
    out.row(i) = row_of(v, i) - normal_part * row_of(from, i);
    detail::exp_into(row_of(from, i), out.row(i), out.row(i));
  }
  return out;
}

Matrix log(const MatrixRef& base, const MatrixRef& y) {
  Matrix out(common_rows({&base, &y}), y.cols());
  const Matrix from = detail::unit_points(base, "base");
  const Matrix to = detail::unit_points(y, "y");
  for (Index i = 0; i < out.rows(); ++i) {
    if (detail::antipodal(row_of(from, i), row_of(to, i))) {
      reject(i, "y is the antipode of base, so log has no direction; choose another base");
    }
    detail::log_into(row_of(from, i), row_of(to, i), out.row(i));
  }
  return out;
}

Matrix rotate(const MatrixRef& src, const MatrixRef& dst, const MatrixRef& y) {
  Matrix out(common_rows({&src, &dst, &y}), y.cols());
  const Matrix from = detail::unit_points(src, "src");
  const Matrix to = detail::unit_points(dst, "dst");
  detail::require_finite(y, "y");
  for (Index i = 0; i < out.rows(); ++i) {
    if (out.cols() > 2 && detail::antipodal(row_of(from, i), row_of(to, i))) {
      reject(i, "dst is the antipode of src, so the rotation is not unique; go by a third point");
    }
    detail::rotate_into(row_of(from, i), row_of(to, i), row_of(y, i), out.row(i));
  }
  return out;
}

}  // namespace spherecast::sphere
