#include <cmath>

#include "rcompat/rcompat.hpp"
#include "sphere/checks.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail::rcompat {
namespace {

void require_coordinates(const PointRef& point, const char* name) {
  require(point.size() >= 2, name, " needs at least 2 elements, not ", point.size());
  require_finite(point, name);
}

// sqrt(1 - (x . y)^2). The derivatives also exist off the sphere, so x and y keep their lengths.
double sine_between(const PointRef& x, const PointRef& y) {
  require_coordinates(x, "x");
  require_coordinates(y, "y");
  require(x.size() == y.size(), "x has ", x.size(), " elements and y has ", y.size(),
          "; give them the same number");
  const auto is_unit = [](const PointRef& p) { return std::abs(p.norm() - 1) <= 8 * kEpsilon; };
  const double cosine = x.dot(y);
  // The chords keep the digits that the cosine loses near 0 and pi.
  const double sine = is_unit(x) && is_unit(y) ? (x - y).norm() * (x + y).norm() / 2
                                               : std::sqrt((1 - cosine) * (1 + cosine));
  require(sine > 8 * kEpsilon, "the distance has no derivative where x . y is ", cosine,
          "; give unit vectors that are neither equal nor opposite");
  return sine;
}

}  // namespace

std::pair<Matrix, bool> standardised(const MatrixRef& yin) {
  require(yin.cols() >= 2, "yin needs at least 2 columns, not ", yin.cols());
  require_finite(yin, "yin");
  Matrix units = yin;
  bool off_sphere = false;
  for (Index row = 0; row < yin.rows(); ++row) {
    const double largest = yin.row(row).cwiseAbs().maxCoeff();
    require(largest > 0, "row ", row, " of yin is all zero, so it has no direction; drop it");
    off_sphere = off_sphere || std::abs(yin.row(row).squaredNorm() - 1) > 1e-6;
    units.row(row) /= largest;
    units.row(row).normalize();
  }
  return {units, off_sphere};
}

Point distance_gradient(const PointRef& x, const PointRef& y) { return -x / sine_between(x, y); }

Matrix distance_hessian(const PointRef& x, const PointRef& y) {
  const double sine = sine_between(x, y);
  const Matrix outer = x.transpose() * x;
  return outer * (-x.dot(y) / (sine * sine * sine));
}

Matrix polar_frame(const PointRef& x) {
  require_coordinates(x, "x");
  const double largest = x.cwiseAbs().maxCoeff();
  require(largest > 0, "x is zero, so it has no tangent space; give a unit vector");
  const Point scaled = x / largest;

  Matrix frame = Matrix::Zero(x.size(), x.size() - 1);
  // The direction and length of the first j coordinates. An angle that they leave free is 0.
  Point direction = Point::Unit(x.size(), 0);
  double length = scaled[0];
  for (Index j = 1; j < x.size(); ++j) {
    const double longer = std::hypot(length, scaled[j]);
    const double cosine = longer > 0 ? length / longer : 1;
    const double sine = longer > 0 ? scaled[j] / longer : 0;
    frame.col(j - 1).head(j) = sine * direction.head(j).transpose();
    frame(j, j - 1) = -cosine;
    direction *= cosine;
    direction[j] = sine;
    length = longer;
  }
  return frame;
}

Point from_polar(const PointRef& polar) {
  require_coordinates(polar, "p");
  Point point(polar.size());
  double length = polar[0];
  for (Index j = polar.size() - 1; j > 0; --j) {
    point[j] = length * std::sin(polar[j]);
    length *= std::cos(polar[j]);
  }
  point[0] = length;
  return point;
}

}  // namespace spherecast::detail::rcompat
