#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "design/fourier.hpp"
#include "fixtures.hpp"
#include "statespace/augmented_filter.hpp"
#include "statespace/filter_bank.hpp"
#include "statespace/kalman_filter.hpp"
#include "support/numbers.hpp"
#include "support/random.hpp"

namespace spherecast::testing {
namespace {

using detail::FilterBank;
using detail::HuberOptions;
using detail::KalmanFilter;
using detail::StructuralModel;

Matrix normal_matrix(Index rows, Index columns, detail::Random& random) {
  Matrix values(rows, columns);
  for (double& value : values.reshaped()) value = random.normal();
  return values;
}

/// The textbook filter, with dense matrices and every state present: level, slope, drift, two AR
/// lags, then the coefficients. A component that the model lacks has variance 0.
struct DenseFilter {
  static constexpr Index kDynamic = 5;

  DenseFilter(const StructuralModel& model, const Point& level) : h(model.noise_variance) {
    const Index n = kDynamic + detail::length_of(model.coefficients);
    std::vector<double> phi = model.ar_coefficients;
    phi.resize(2);
    t = Matrix::Identity(n, n);
    t(0, 1) = t(1, 1) = model.damping;
    t(0, 2) = 1;
    t.block(3, 3, 2, 2) = Matrix{{phi[0], phi[1]}, {1, 0}};

    const double ar = model.ar_variance * (1 - phi[1]) /
                      ((1 + phi[1]) * ((1 - phi[1]) * (1 - phi[1]) - phi[0] * phi[0]));
    const double slope = model.slope_variance / (1 - model.damping * model.damping);
    std::vector<detail::RandomWalk> variances{model.level,
                                              {slope, model.slope_variance},
                                              {model.drift_variance, 0},
                                              {ar, model.ar_variance},
                                              {ar, 0}};
    variances.insert(variances.end(), model.coefficients.begin(), model.coefficients.end());
    p = q = Matrix::Zero(n, n);
    for (Index i = 0; i < n; ++i) {
      p(i, i) = variances[i].prior_variance;
      q(i, i) = variances[i].step_variance;
    }
    a = Matrix::Zero(n, level.size());
    a.row(0) = level;
  }

  [[nodiscard]] Matrix z(const Point& design) const {
    Matrix row = Matrix::Zero(1, t.cols());
    row(0, 0) = row(0, 3) = 1;
    row.rightCols(t.cols() - kDynamic) = design.head(t.cols() - kDynamic);
    return row;
  }

  void predict() {
    a = times(t, a);
    p = times(times(t, p), t.transpose()) + q;
  }

  void update(const Point& y, const Point& design, const HuberOptions& huber) {
    const Matrix pz = times(p, z(design).transpose());
    const double f = times(z(design), pz)(0, 0) + h;
    const Matrix v = y - times(z(design), a);
    const double size = v.norm() / std::sqrt(f);
    double weight = 1;
    if (f <= huber.diffuse_variance) {
      scale += (size - scale) / detail::real(std::min(++seen, huber.memory));
      weight = std::min(1.0, huber.threshold * scale / size);
    }
    const Matrix gain = weight * pz / f;
    a += times(gain, v);
    p -= times(gain, pz.transpose());
  }

  static Matrix times(const Matrix& left, const Matrix& right) { return left.lazyProduct(right); }

  Matrix t, q, a, p;
  double h;
  double scale = 0;
  Index seen = 0;
};

/// Each bit of `parts` adds one component.
StructuralModel model_with(unsigned parts, detail::Random& random) {
  StructuralModel model;
  model.noise_variance = 0.1 + random.uniform();
  model.level = {100, random.uniform()};
  if ((parts & 1U) != 0) model.slope_variance = random.uniform();
  model.damping = random.uniform();
  if ((parts & 2U) != 0) model.drift_variance = random.uniform();
  if ((parts & 4U) != 0) model.ar_coefficients.push_back(0.6 * random.uniform());
  if ((parts & 8U) != 0) model.ar_coefficients.push_back(-0.4 * random.uniform());
  if (!model.ar_coefficients.empty()) model.ar_variance = random.uniform();
  model.coefficients.resize(4);
  if ((parts & 16U) != 0) model.coefficients = {{2, 0}, {0, 0}, {0.5, 0.1}, {0, 0.3}};
  return model;
}

/// The forecasts of the filter in `lane`, one step after another, given their `design`.
Matrix forecasts_of(const FilterBank& bank, Index lane, const Matrix& design) {
  std::vector<Index> steps(design.rows());
  std::iota(steps.begin(), steps.end(), 1);
  detail::Entries all(design.rows() * bank.dimension(), detail::kBankSize);
  bank.forecast(bank.loadings(steps, detail::kInfinity), 0, design, all);
  const Vector own = all.col(lane);
  return Eigen::Map<const Matrix>(own.data(), design.rows(), bank.dimension());
}

}  // namespace

TEST_CASE("the Kalman filter is the textbook's, for every set of components, with gaps") {
  constexpr Index kRows = 14;
  detail::Random random(5);
  for (unsigned parts = 0; parts < 64; ++parts) {
    CAPTURE(parts);
    const StructuralModel model = model_with(parts, random);
    const HuberOptions huber = parts < 32 ? HuberOptions{} : HuberOptions{1.2, 4, 50};
    Matrix rows = normal_matrix(kRows, 2, random);
    rows.row(9) *= 20;
    const Matrix design = normal_matrix(kRows, 4, random);

    KalmanFilter filter(model, rows.row(0), huber, {1, static_cast<Kernels>(parts % 3), nullptr});
    DenseFilter dense(model, rows.row(0));
    for (Index row = 0; row < kRows; ++row) {
      filter.predict();
      dense.predict();
      if (row == 4 || row == 5) continue;
      filter.update(&rows(row, 0), &design(row, 0));
      dense.update(rows.row(row), design.row(row), huber);
    }
    CHECK(largest_gap(filter.moments().block(0, 0, 4, 2), dense.a.topRows(4)) < 1e-10);
    CHECK(largest_gap(filter.moments().bottomRightCorner(4, 4), dense.p.bottomRightCorner(4, 4)) <
          1e-10);
  }
}

TEST_CASE("each filter of a bank is the textbook's, whatever its neighbours") {
  constexpr Index kRows = 22;
  constexpr Index kHorizon = 5;
  detail::Random random(7);
  for (unsigned trial = 0; trial < 48; ++trial) {
    CAPTURE(trial);
    std::vector<StructuralModel> models;
    std::vector<HuberOptions> huber;
    for (unsigned lane = 0; lane <= trial % 4; ++lane) {
      models.push_back(model_with(static_cast<unsigned>(random.below(32)), random));
      if (trial % 5 == 0) models.back().coefficients.resize(26, {0.4, 0.01});
      huber.push_back({lane == 1 ? detail::kInfinity : 0.5 + random.uniform(), 4, 50});
    }
    detail::RowBlock block{0,
                           normal_matrix(kRows, 1 + trial % 11, random),
                           normal_matrix(kRows + kHorizon, 26, random),
                           {}};
    block.values.row(9) *= 20;
    block.values.middleRows(4, 2).setConstant(detail::kNaN);
    FilterBank bank(models, huber, block.values.row(0),
                    {1, static_cast<Kernels>(trial % 3), nullptr});
    bank.run(block, kRows, {1}, {});

    for (Index lane = 0; lane < detail::length_of(models); ++lane) {
      DenseFilter dense(models[lane], block.values.row(0));
      for (Index row = 0; row < kRows; ++row) {
        dense.predict();
        if (is_gap(block.values, row)) continue;
        dense.update(block.values.row(row), block.design.row(row), huber[lane]);
      }
      const Matrix forecasts = forecasts_of(bank, lane, block.design.bottomRows(kHorizon));
      for (Index step = 0; step < kHorizon; ++step) {
        dense.predict();
        const Matrix expected =
            DenseFilter::times(dense.z(block.design.row(kRows + step)), dense.a);
        CHECK(largest_gap(forecasts.row(step), expected) < 1e-9);
      }
    }
  }
}

TEST_CASE("a bank treats late, noisy and breaking rows as a single filter does") {
  constexpr Index kRows = 30;
  detail::Random random(8);
  const StructuralModel model = model_with(31, random);
  const HuberOptions huber{0.8, 4, 50};
  std::vector<detail::RowDetail> details(kRows);
  for (detail::RowDetail& row : details) {
    row = {random.uniform(), 2 * random.uniform(), random.uniform() - 0.5, random.below(9) == 0};
  }
  const detail::RowBlock block{0, normal_matrix(kRows, 3, random), normal_matrix(kRows, 4, random),
                               detail::RowDetails(details)};
  KalmanFilter filter(model, block.values.row(0), huber);
  FilterBank bank({model}, {huber}, block.values.row(0), {});
  Index visited = 0;
  bank.run(block, kRows, {1}, [&](Index row, const detail::EntriesView& errors) {
    filter.predict();
    filter.update(block.values.row(row).data(), block.design.row(row).data(), details[row]);
    const Point own = errors.col(0).matrix().normalized();
    if (row > 0) CHECK(largest_gap(own, -filter.standardised_innovation().normalized()) < 1e-9);
    ++visited;
  });
  CHECK(visited == kRows);
}

TEST_CASE("with fixed coefficients the filter is ridge regression") {
  detail::Random random(6);
  const Matrix x = normal_matrix(30, 2, random);
  const Matrix y = normal_matrix(30, 3, random);
  StructuralModel model;
  model.noise_variance = 2;
  model.coefficients = {{0.5, 0}, {4, 0}};
  KalmanFilter filter(model, Point::Zero(3));
  for (Index row = 0; row < x.rows(); ++row) {
    filter.predict();
    filter.update(&y(row, 0), &x(row, 0));
  }
  const Eigen::Matrix2d gram = DenseFilter::times(x.transpose(), x) + Matrix{{4, 0}, {0, 0.5}};
  const Matrix expected = DenseFilter::times(gram.inverse(), DenseFilter::times(x.transpose(), y));
  CHECK(largest_gap(filter.moments().bottomLeftCorner(2, 3), expected) < 1e-13);
}

TEST_CASE("with fixed variances, coefficients and forecasts are those of statsmodels") {
  // tests/validation/test_statsmodels.py states the same problem, and checks these numbers.
  const std::vector<double> expected{
#include "statsmodels.inc"
  };
  constexpr Index kRows = 120;
  constexpr Index kSteps = 5;
  StructuralModel model;
  model.level = {100, 0.05};
  model.slope_variance = 0.01;
  model.damping = 0.9;
  model.ar_variance = 0.5;
  model.ar_coefficients = {0.6};
  model.coefficients = {{10, 0.02}};
  const Eigen::ArrayXd t = Eigen::ArrayXd::LinSpaced(kRows + kSteps, 0, kRows + kSteps - 1);
  const Matrix season = (0.9 * t).cos().matrix();
  Matrix x(t.size(), 2);
  x << t.square().sin().matrix(), (0.05 * t).sin().matrix();
  Matrix y = (2 * x.col(0) - x.col(1) + 0.5 * season + (0.3 * t.square()).sin().matrix());
  y.middleRows(40, 3).setConstant(detail::kNaN);

  const Matrix basis = Matrix::Ones(1, 1);
  detail::AugmentedFilter augmented(model, {}, Point::Zero(3), Matrix::Zero(2, 1), basis);
  augmented.run(y.topRows(kRows), x.topRows(kRows), season.topRows(kRows));
  const detail::InnovationProducts& products = augmented.products();
  const detail::Ridge ridge(products.xx, Vector::Constant(2, 4));
  const Matrix slopes = ridge.mean(products.xy);
  std::vector<double> found{slopes(0, 0), slopes(1, 0), ridge.variance_of(Vector::Unit(2, 0))};

  FilterBank bank({model}, {{}}, Point::Zero(1), {});
  bank.run({0, y - x * slopes, season, {}}, kRows, {1}, {});
  const Matrix mean =
      forecasts_of(bank, 0, season.bottomRows(kSteps)) + x.bottomRows(kSteps) * slopes;
  found.insert(found.end(), mean.data(), mean.data() + kSteps);
  REQUIRE(found.size() == expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) CHECK(std::abs(found[i] - expected[i]) < 1e-10);
}

TEST_CASE("Fourier terms are the cosines and sines of each harmonic") {
  const Matrix terms = detail::fourier_terms({{7, 3}, {365.25, 1}}, 1000, 2);
  REQUIRE(terms.cols() == 8);
  CHECK(terms(1, 4) == doctest::Approx(std::cos(2 * detail::kPi * 3 * 1001 / 7)));
  CHECK(terms(0, 3) == doctest::Approx(std::sin(2 * detail::kPi * 2 * 1000 / 7)));
  CHECK(terms(0, 7) == doctest::Approx(std::sin(2 * detail::kPi * 1000 / 365.25)));
}

}  // namespace spherecast::testing
