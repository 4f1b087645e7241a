#include "spherecast/embedding.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

constexpr double kTwoPi = 2 * detail::kPi;

double full_turn(bool radians) { return radians ? kTwoPi : 360; }

// Reducing in the user's unit first is exact, so 370 degrees is the same point as 10.
double to_radians(double value, double turn) {
  return std::remainder(value, turn) * (kTwoPi / turn);
}

double angle_of(double x, double y, double turn) { return std::atan2(y, x) * (turn / kTwoPi); }

// Into [lowest, lowest + turn). A value a rounding error below the seam lands on it.
double wrapped(double value, double lowest, double turn) {
  const double result = value - turn * std::floor((value - lowest) / turn);
  return result >= lowest && result < lowest + turn * (1 - 4 * detail::kEpsilon) ? result : lowest;
}

}  // namespace

Angle::Angle(bool radians) : turn_(full_turn(radians)) {}

double Angle::wrap(double value, Index /*column*/) const { return wrapped(value, 0, turn_); }

void Angle::require_columns(Index columns) const {
  detail::require(columns == 1, "angles need exactly one column, not ", columns, "; select one");
}

void Angle::lift(const PointRef& values, Index /*row*/, RowOut point) const {
  const double angle = to_radians(values[0], turn_);
  point[0] = std::cos(angle);
  point[1] = std::sin(angle);
}

void Angle::lower(const PointRef& point, RowOut values) const {
  values[0] = wrap(angle_of(point[0], point[1], turn_), 0);
}

LatLon::LatLon(const LatLonFormat& format)
    : turn_(full_turn(format.radians)),
      lowest_longitude_(format.eastward ? 0 : -turn_ / 2),
      latitude_(format.longitude_first ? 1 : 0),
      longitude_(1 - latitude_) {}

double LatLon::turn(Index column) const { return column == longitude_ ? turn_ : 0; }

double LatLon::wrap(double value, Index column) const {
  return column == longitude_ ? wrapped(value, lowest_longitude_, turn_) : value;
}

void LatLon::require_columns(Index columns) const {
  detail::require(columns == 2, "latitude and longitude are exactly two columns, not ", columns,
                  "; select them");
}

void LatLon::lift(const PointRef& values, Index row, RowOut point) const {
  const double latitude = values[latitude_];
  const double from_pole = turn_ / 4 - std::abs(latitude);
  if (from_pole < 0) {
    throw CellError(row, latitude_,
                    detail::text("a latitude of ", latitude, " lies beyond the pole at ", turn_ / 4,
                                 "; check the order and the unit of the columns"));
  }
  // The sine of the exact distance from the pole keeps the digits that cos(latitude) would lose.
  const double across = std::sin(to_radians(from_pole, turn_));
  const double longitude = to_radians(values[longitude_], turn_);
  point[0] = across * std::cos(longitude);
  point[1] = across * std::sin(longitude);
  point[2] = std::sin(to_radians(latitude, turn_));
}

void LatLon::lower(const PointRef& point, RowOut values) const {
  values[latitude_] = angle_of(std::hypot(point[0], point[1]), point[2], turn_);
  values[longitude_] = wrap(angle_of(point[0], point[1], turn_), longitude_);
}

}  // namespace spherecast
