// Sphere operations on single points: unchecked, and without allocation.
#pragma once

#include "spherecast/types.hpp"

namespace spherecast::detail {

using PointOut = Eigen::Ref<Point>;

double distance(const PointRef& a, const PointRef& b);

/// True if `a` is -b within rounding, so that no direction leads from one to the other.
bool antipodal(const PointRef& a, const PointRef& b);

/// `out` may be `v`.
void exp_into(const PointRef& base, const PointRef& v, PointOut out);

/// Returns the distance. At the antipode the direction is a fixed one. `out` may be `y`.
double log_into(const PointRef& base, const PointRef& y, PointOut out);

/// At antipodes the plane is a fixed one, so the reverse call still undoes it. `out` may be `y`.
void rotate_into(const PointRef& src, const PointRef& dst, const PointRef& y, PointOut out);

}  // namespace spherecast::detail
