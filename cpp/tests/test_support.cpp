#include <atomic>
#include <stdexcept>
#include <thread>

#include "fixtures.hpp"
#include "support/brent.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"

namespace spherecast::testing {

TEST_CASE("both kernel paths multiply every shape of tile and remainder") {
  const Matrix source = simulated(11, 23);
  for (const bool vectorised : {false, true}) {
    for (const Index length : {0, 1, 3, 4, 7, 23}) {
      for (Index rows = 1; rows <= 7; ++rows) {
        const Matrix a = source.topLeftCorner(rows, length);
        const auto b = source.bottomRightCorner(rows + 4, length);
        CHECK(largest_gap(detail::products(a, b, {1, vectorised, nullptr}),
                          a.lazyProduct(b.transpose())) < 1e-15);
      }
    }
  }
}

TEST_CASE("both kernel paths give theta over sine theta from 0 to near pi") {
  for (const bool vectorised : {false, true}) {
    const kernels::Table& table = detail::kernels_for({1, vectorised, nullptr});
    for (const double widest : {1e-9, 0.24, 0.47, 0.78, 0.79, 2.0, 3.0}) {
      for (const Index count : {1, 31, 32, 333}) {
        const Vector angles = Vector::LinSpaced(count, widest / 7, widest);
        const Matrix coordinates = on_equator(angles, 2).transpose();
        const Vector weights = Vector::LinSpaced(count, -0.5, 1.5) / detail::real(count);
        const Point centre = Point::Unit(2, 0);
        Point pull = Point::Zero(2);
        const kernels::Spread spread = table.add_pull(detail::panel_of(coordinates), weights.data(),
                                                      centre.data(), pull.data());
        CHECK(std::abs(pull[1] - weights.dot(angles)) < 1e-14 * widest);
        CHECK(std::abs(spread.largest - (1 - std::cos(widest))) < 1e-15);
      }
    }
  }
}

TEST_CASE("both kernel paths exponentiate to a rounding error") {
  for (const bool vectorised : {false, true}) {
    const Vector exponents = Vector::LinSpaced(1001, -690, 0);
    Vector values = exponents;
    detail::kernels_for({1, vectorised, nullptr}).exponentiate(values.data(), values.size());
    double worst = 0;
    for (Index i = 0; i < values.size(); ++i) {
      worst = std::max(worst, std::abs(values[i] / std::exp(exponents[i]) - 1));
    }
    CHECK(worst < 3 * detail::kEpsilon);
  }
}

TEST_CASE("a parallel loop visits each item once and polls on the calling thread alone") {
  std::vector<int> visits(5000);
  std::atomic<bool> polled_elsewhere{false};
  const auto poll = [&, caller = std::this_thread::get_id()] {
    if (std::this_thread::get_id() != caller) polled_elsewhere = true;
  };
  detail::parallel_for(5000, 1e4, {4, true, poll}, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) ++visits[i];
  });
  CHECK(visits == std::vector<int>(5000, 1));
  CHECK_FALSE(polled_elsewhere.load());
}

TEST_CASE("a parallel loop rethrows the earliest failure") {
  const auto fail_from_40 = [](Index begin, Index /*end*/) {
    if (begin >= 40) throw std::runtime_error(std::to_string(begin));
  };
  CHECK_THROWS_WITH(detail::parallel_for(100, 1e6, {4, true, nullptr}, fail_from_40), "40");
}

TEST_CASE("Brent's method finds an inner minimum and stops at a bound") {
  CHECK(std::abs(detail::brent_minimum([](double x) { return std::cos(x); }, 1, 5, 1e-7) -
                 detail::kPi) < 1e-6);
  CHECK(detail::brent_minimum([](double x) { return x; }, 1, 5) < 1 + 0x1p-13);
}

}  // namespace spherecast::testing
