#include <cmath>

#include "fixtures.hpp"
#include "spherecast/spherecast.hpp"
#include "support/numbers.hpp"

namespace spherecast::testing {
namespace {

using detail::kNaN;

/// Shares of 1:3 in a total that grows by 1% a row.
Matrix growing_amounts(Index rows) {
  const Vector totals =
      400 * (0.01 * Vector::LinSpaced(rows, 0, detail::real(rows - 1))).array().exp();
  return totals * Point{{0.25, 0.75}};
}

}  // namespace

TEST_CASE("a table of amounts gives totals, sample sizes and partial rows") {
  const Matrix table{{9, 16, 0}, {0, 0, 0}, {kNaN, 1, 3}, {kNaN, kNaN, kNaN}, {1, 2, 1}};
  const Observations past = observe_amounts(table);
  CHECK(largest_gap(past.points.row(0), Point{{0.6, 0.8, 0}}) < 1e-15);
  CHECK(past.points.middleRows(1, 3).array().isNaN().all());
  CHECK(past.totals.head(2) == Vector{{25, 0}});
  CHECK(past.sample_sizes[2] == 4);
  REQUIRE(past.partial_rows.size() == 1);

  // Halfway between the two complete rows, with the known parts still at 1:3.
  const Point guess = (past.points.row(0) + past.points.row(4)).normalized();
  const double blank = guess[0] * guess[0];
  CHECK(largest_gap(complete_rows(past).row(2).cwiseAbs2(),
                    Point{{blank, (1 - blank) / 4, 3 * (1 - blank) / 4}}) < 1e-15);
  CHECK(observe_amounts(table / 3).sample_sizes.size() == 0);
  CHECK_THROWS_AS(observe_amounts(Matrix{{kNaN, -1, 3}}), CellError);
}

TEST_CASE("only a long run of blanks ends a part") {
  for (const Index blanks : {3, 4}) {
    Matrix table = Matrix::Ones(30, 3);
    table.col(1).tail(blanks).setConstant(kNaN);
    Observations past = observe_amounts(table);
    CHECK(settle_absences(past).size() == (blanks == 4 ? 1 : 0));
    CHECK(past.partial_rows.size() == (blanks == 4 ? 0 : 3));
    CHECK((past.totals[29] == 2) == (blanks == 4));
  }
}

TEST_CASE("rows of one step are pooled with their weight and their mean time") {
  Observations rows = observe_amounts(Matrix{{20, 80}, {40, 60}, {5, 5}});
  rows.offsets = Vector{{0.2, 0.6, 0.5}};
  const Observations pooled = pool_rows(rows, {0, 0, 2}, 3);
  CHECK(largest_gap(pooled.points.row(0).cwiseAbs2(), Point{{0.3, 0.7}}) < 1e-15);
  CHECK(is_gap(pooled.points, 1));
  CHECK(largest_gap(pooled.offsets, Vector{{0.4, 0, 0.5}}) < 1e-15);
  CHECK(largest_gap(pooled.replicates, Vector{{2, 1, 1}}) < 1e-15);
  CHECK(pooled.sample_sizes[0] == 200);
  CHECK_THROWS_AS(pool_rows(rows, {0, 0, 3}, 3), InputError);
  CHECK_THROWS_AS(pool_rows(rows, {0, 0}, 3), InputError);
}

TEST_CASE("amounts follow their total, and are rebuilt from their plans") {
  const Matrix table = growing_amounts(66);
  const Observations past = observe_amounts(table.topRows(60));
  const Auto shares(past);
  const Amounts amounts(shares, past);
  const Matrix mean = amounts.forecast(6).mean;
  const Matrix found = amounts.embedding().from_sphere(mean);
  CHECK(largest_gap(found.leftCols(2).cwiseQuotient(table.bottomRows(6)), Matrix::Ones(6, 2)) <
        0.01);
  CHECK(largest_gap(found.leftCols(2).rowwise().sum(), found.col(2)) < 1e-10);
  CHECK(largest_gap(Amounts(shares, past, {}, amounts.plans()).forecast(6).mean, mean) == 0);

  const Bounds bounds = Uncertainty(amounts).bounds(mean, amounts.embedding(), 90);
  CHECK((bounds.lower.array() <= found.array() && found.array() <= bounds.upper.array()).all());
  const Matrix predicted = amounts.embedding().from_sphere(amounts.in_sample({}).mean);
  CHECK(std::abs(predicted(59, 2) / past.totals[59] - 1) < 0.002);
  CHECK_THROWS_AS(Amounts(shares, Observations{past.points, {}, {}, {}, {}}), InputError);
}

TEST_CASE("a takeover is forecast along its logistic curve") {
  const Eigen::ArrayXd share = 1 / (1 + (-0.3 * Eigen::ArrayXd::LinSpaced(36, -32, 3)).exp());
  Matrix counts(36, 2);
  counts << (5000 * share).round().matrix(), (5000 * (1 - share)).round().matrix();
  const Auto model(observe_amounts(counts.topRows(30)));
  const Matrix mean = model.forecast(6).mean;
  CHECK(largest_gap(mean.col(0).cwiseAbs2(), share.tail(6).matrix()) < 0.06);
  CHECK(largest_gap(Auto(observe_amounts(counts.topRows(30)), model.plan()).forecast(6).mean,
                    mean) == 0);
  CHECK_THROWS_AS(Auto(model.series(), model.plan()), InputError);
}

TEST_CASE("a proportion is a part and the rest") {
  const Proportion percent(100);
  const Matrix values{{36}, {0}, {100}};
  CHECK(largest_gap(percent.to_sphere(values).row(0), Point{{0.6, 0.8}}) < 1e-15);
  CHECK(largest_gap(percent.from_sphere(percent.to_sphere(values)), values) < 1e-13);
  CHECK_THROWS_AS((void)Proportion().to_sphere(values), CellError);
}

}  // namespace spherecast::testing
