#include "sphere/geometry.hpp"

#include <cmath>

#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// Rounding alone leaves two unit vectors about this far from being exact opposites.
constexpr double kAntipodeGap = 4 * kEpsilon;

// A unit tangent that `base` and its antipode share.
void fixed_direction_into(const PointRef& base, PointOut out) {
  Index axis = 0;
  base.cwiseAbs().minCoeff(&axis);
  out = -base[axis] * base;
  out[axis] += 1;
  out.normalize();
}

// The closed form in rotate_into divides by |src + dst|^2, so wide turns build their plane instead.
void rotate_widely_into(const PointRef& src, const PointRef& dst, const PointRef& y, PointOut out) {
  Point toward(src.size());
  const double angle = log_into(src, dst, toward);
  toward /= angle;
  const double along = y.dot(src);
  const double across = y.dot(toward);
  const double versine = 1 - std::cos(angle);
  const double sine = std::sin(angle);
  out = y - (versine * along + sine * across) * src + (sine * along - versine * across) * toward;
}

}  // namespace

double distance(const PointRef& a, const PointRef& b) {
  return 2 * std::atan2((a - b).norm(), (a + b).norm());
}

bool antipodal(const PointRef& a, const PointRef& b) { return (a + b).norm() <= kAntipodeGap; }

void exp_into(const PointRef& base, const PointRef& v, PointOut out) {
  const double angle = v.norm();
  out = std::cos(angle) * base + (angle > 0 ? std::sin(angle) / angle : 1.0) * v;
}

double log_into(const PointRef& base, const PointRef& y, PointOut out) {
  const double cosine = base.dot(y);
  if (cosine < 0 && antipodal(base, y)) {
    fixed_direction_into(base, out);
    out *= kPi;
    return kPi;
  }
  // Taking off the nearer of base and -base first is exact where the projection alone would cancel.
  out = y - std::copysign(1.0, cosine) * base;
  out -= out.dot(base) * base;
  const double sine = out.norm();
  if (sine == 0 && cosine < 0) return log_into(base, -base, out);
  const double angle = std::atan2(sine, cosine);
  if (sine > 0) out *= angle / sine;
  return angle;
}

void rotate_into(const PointRef& src, const PointRef& dst, const PointRef& y, PointOut out) {
  const double half_squared_sum = 1 + src.dot(dst);
  constexpr double kWideAngle = 0.5;  // 1 + cos(120 degrees). Dividing by less would lose digits.
  if (half_squared_sum < kWideAngle) {
    rotate_widely_into(src, dst, y, out);
    return;
  }
  // Two reflections, arranged so that the change to y vanishes with dst - src.
  const double along = src.dot(y);
  const double across = (src + dst).dot(y) / half_squared_sum;
  out = y + along * (dst - src) + (along - across) * (src + dst);
}

}  // namespace spherecast::detail
