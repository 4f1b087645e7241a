#include "support/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace spherecast::detail {
namespace {

// A convention: long beside the cost of taking a chunk, and short enough to balance threads.
constexpr double kChunkNanoseconds = 1e5;

// Starting and joining a thread costs about a tenth of this.
constexpr double kThreadNanoseconds = 5e5;

Index chunk_length(double nanoseconds) {
  return static_cast<Index>(std::max(1.0, kChunkNanoseconds / std::max(nanoseconds, 1.0)));
}

Index thread_count(double nanoseconds, const Execution& execution) {
  constexpr double kMostThreads = 1024;
  const auto worthwhile =
      static_cast<Index>(std::min(nanoseconds / kThreadNanoseconds, kMostThreads));
  if (worthwhile < 2) return 1;
  const Index allowed =
      execution.threads > 0 ? Index{execution.threads} : Index{std::thread::hardware_concurrency()};
  return std::clamp<Index>(allowed, 1, worthwhile);
}

struct JoiningThreads {
  std::vector<std::thread> threads;

  ~JoiningThreads() {
    for (std::thread& thread : threads) thread.join();
  }
};

}  // namespace

void parallel_for(Index count, double nanoseconds, const Execution& execution,
                  const std::function<void(Index, Index)>& body) {
  const Index length = chunk_length(nanoseconds);
  std::atomic<Index> next{0};
  std::mutex failure_lock;
  std::exception_ptr failure;
  Index failed_at = count;

  const auto work = [&](bool polls) {
    for (Index begin = next.fetch_add(length); begin < count; begin = next.fetch_add(length)) {
      try {
        if (polls) poll(execution);
        body(begin, std::min(begin + length, count));
      } catch (...) {
        next = count;
        // The unwinding of a thread that is being ended cannot be stored, and must go on.
        if (!std::current_exception()) throw;
        const std::scoped_lock guard(failure_lock);
        if (begin < failed_at) {
          failed_at = begin;
          failure = std::current_exception();
        }
      }
    }
  };

  // Threads are joined before returning, so that the process can fork between calls.
  const Index threads =
      std::min(count, thread_count(static_cast<double>(count) * nanoseconds, execution));
  {
    JoiningThreads others;
    others.threads.reserve(std::max<Index>(threads - 1, 0));
    try {
      for (Index i = 1; i < threads; ++i) others.threads.emplace_back(work, false);
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads will do.
    }
    work(true);
  }
  if (failure) std::rethrow_exception(failure);
}

Matrix parallel_sum(Index count, double nanoseconds, const Execution& execution,
                    const std::function<Matrix(Index, Index)>& part) {
  // Each part is kept until the end, so there are few of them.
  constexpr Index kMostParts = 32;
  const Index length = std::max(chunk_length(nanoseconds), (count + kMostParts - 1) / kMostParts);
  const Index parts = (count + length - 1) / length;
  if (parts <= 1) return part(0, count);

  std::vector<Matrix> sums(parts);
  parallel_for(parts, static_cast<double>(length) * nanoseconds, execution,
               [&](Index begin, Index end) {
                 for (Index i = begin; i < end; ++i) {
                   sums[i] = part(i * length, std::min(count, (i + 1) * length));
                 }
               });
  for (Index i = 1; i < parts; ++i) sums[0] += sums[i];
  return std::move(sums[0]);
}

}  // namespace spherecast::detail
