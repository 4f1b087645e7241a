#include <atomic>
#include <stdexcept>
#include <thread>

#ifdef __GLIBC__
#include <pthread.h>
#endif

#include "fixtures.hpp"
#include "support/brent.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/products.hpp"

namespace spherecast::testing {

TEST_CASE("all kernels multiply every shape of tile and remainder") {
  const Matrix source = simulated(17, 23);
  for (const Kernels kernels : kAllKernels) {
    for (const Index length : {0, 1, 3, 4, 7, 23}) {
      for (Index rows = 1; rows <= 7; ++rows) {
        const Matrix a = source.topLeftCorner(rows, length);
        const auto b = source.bottomRightCorner(2 * rows + 3, length);
        CHECK(largest_gap(detail::products(a, b, {1, kernels, nullptr}),
                          a.lazyProduct(b.transpose())) < 1e-15);
      }
    }
  }
}

TEST_CASE("all kernels combine rows of every width, and write nothing beyond") {
  const Matrix source = simulated(15, 57);
  for (const Kernels kernels : kAllKernels) {
    for (const Index width : {1, 7, 8, 13, 24, 57}) {
      for (const Index count : {1, 4, 15}) {
        const auto weights = source.topLeftCorner(5, count);
        const auto rows = source.bottomRightCorner(5, width);
        Matrix out = Matrix::Ones(count + 1, width + 1);
        Matrix expected = out;
        expected.topLeftCorner(count, width) = weights.transpose().lazyProduct(rows);
        detail::combine(weights, rows, out.topLeftCorner(count, width), {1, kernels, nullptr});
        CHECK(largest_gap(out, expected) < 1e-15);
      }
    }
  }
}

TEST_CASE("all kernels exponentiate to a rounding error") {
  for (const Kernels kernels : kAllKernels) {
    const Vector exponents = Vector::LinSpaced(1001, -690, 0);
    Vector values = exponents;
    detail::kernels_for({1, kernels, nullptr}).exponentiate(values.data(), values.size());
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
  detail::parallel_for(5000, 1e4, {4, Kernels::kAvx512, poll}, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) ++visits[i];
  });
  CHECK(visits == std::vector<int>(5000, 1));
  CHECK_FALSE(polled_elsewhere.load());
}

TEST_CASE("a parallel loop rethrows the earliest failure") {
  const auto fail_from_40 = [](Index begin, Index /*end*/) {
    if (begin >= 40) throw std::runtime_error(std::to_string(begin));
  };
  CHECK_THROWS_WITH(detail::parallel_for(100, 1e6, {4, Kernels::kAvx512, nullptr}, fail_from_40),
                    "40");
}

#ifdef __GLIBC__
TEST_CASE("a thread can be ended inside a parallel loop") {
  std::atomic<bool> returned{false};
  std::thread([&] {
    // Other threads wait for the caller's poll, so that they cannot take every chunk.
    std::atomic<bool> polled{false};
    const auto end_thread = [&] {
      polled = true;
      pthread_exit(nullptr);
    };
    detail::parallel_for(100, 1e6, {2, Kernels::kAvx512, end_thread}, [&](Index, Index) {
      while (!polled) std::this_thread::yield();
    });
    returned = true;
  }).join();
  CHECK_FALSE(returned.load());
}
#endif

TEST_CASE("Brent's method finds an inner minimum and stops at a bound") {
  CHECK(std::abs(detail::brent_minimum([](double x) { return std::cos(x); }, 1, 5, 1e-7) -
                 detail::kPi) < 1e-6);
  CHECK(detail::brent_minimum([](double x) { return x; }, 1, 5) < 1 + 0x1p-13);
}

}  // namespace spherecast::testing
