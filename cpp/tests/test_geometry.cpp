#include "fixtures.hpp"
#include "spherecast/embedding.hpp"
#include "spherecast/errors.hpp"
#include "spherecast/regression.hpp"
#include "spherecast/sphere.hpp"
#include "support/numbers.hpp"

namespace spherecast::testing {

using detail::kPi;

TEST_CASE("the sphere's identities hold at 0, 1e-9 and near pi") {
  const Matrix base = Point::Unit(3, 0);
  const Matrix other = simulated(1, 3);
  for (const double angle : {0.0, 1e-9, 1.0, 2.5, kPi - 1e-9}) {
    const Matrix y = on_equator(Vector::Constant(1, angle));
    CHECK(std::abs(sphere::distance(base, y)[0] - angle) <= 4e-16 * angle);
    CHECK(largest_gap(sphere::log(base, y), angle * Point::Unit(3, 1)) <= 4e-16 * angle);
    CHECK(largest_gap(sphere::exp(base, sphere::log(base, y)), y) < 1e-15);
    CHECK(largest_gap(sphere::rotate(base, y, base), y) < 1e-15);
    CHECK(largest_gap(sphere::rotate(y, base, sphere::rotate(base, y, other)), other) < 2e-15);
  }
  CHECK_THROWS_AS(sphere::log(base, -base), InputError);
  CHECK_THROWS_AS(sphere::distance(base, 2 * base), CellError);
}

TEST_CASE("the mean along a great circle is the weighted average of the angles") {
  const Vector angles{{0.1, 0.5, 1.4}};
  const Vector weights{{-0.5, 1.0, 0.5}};
  for (const Index dimension : {2, 5}) {
    const Mean mean = frechet_mean(on_equator(angles, dimension), weights);
    CHECK(largest_gap(mean.point, on_equator(Vector{{weights.dot(angles)}}, dimension)) < 1e-12);
    CHECK(mean.gradient_norm < 1e-12);
  }
}

TEST_CASE("a mean that is not unique is an error") {
  for (const Index dimension : {2, 3}) {
    CHECK_THROWS_AS(frechet_mean(on_equator(Vector{{0, kPi}}, dimension)), ConvergenceError);
    CHECK_THROWS_AS(frechet_mean(on_equator(Vector{{0, 0, 2.7, -2.7}}, dimension)),
                    ConvergenceError);
  }
}

TEST_CASE("regressions reproduce a geodesic, inside the data and beyond") {
  const Vector x = Vector::LinSpaced(30, 0, 1).cwiseAbs2();
  const Vector xout{{0.5, -0.1, 1.1}};
  const Matrix expected = on_equator(0.8 * xout);
  for (const Kernel kernel :
       {Kernel::kGauss, Kernel::kRect, Kernel::kEpan, Kernel::kGausvar, Kernel::kQuar}) {
    CHECK(largest_gap(local_frechet(x, on_equator(0.8 * x), xout, 0.3, {kernel}), expected) <
          1e-11);
  }
  CHECK(largest_gap(global_frechet(x, on_equator(0.8 * x), xout), expected) < 1e-11);
}

TEST_CASE("shares and densities go to the sphere and back") {
  const Matrix amounts{{1, 3, 0}, {2, 2, 4}};
  const Matrix points = Composition().to_sphere(amounts);
  CHECK(largest_gap(points.cwiseAbs2(), Matrix{{0.25, 0.75, 0}, {0.25, 0.25, 0.5}}) < 1e-15);
  CHECK(largest_gap(Composition().from_sphere(Matrix{{0.6, -0.8}}), Matrix{{1, 0}}) == 0);

  const Density density(Vector{{0, 1, 3}});
  CHECK(largest_gap(density.from_sphere(density.to_sphere(amounts)).row(0), amounts.row(0) / 5) <
        1e-15);
  CHECK_THROWS_WITH_AS((void)Composition().to_sphere(Matrix{{1, 1}, {1, -2}}),
                       doctest::Contains("row 1, column 1"), CellError);
}

}  // namespace spherecast::testing
