// Releasing the GIL and taking it back, safely even while the interpreter shuts down.
#pragma once

#include <pybind11/pybind11.h>

#include <functional>

namespace spherecast::bindings {

/// Calls `use_python`, which may wait for the GIL and must not throw.
///
/// At shutdown, Python before 3.14 ends a daemon thread that asks for the GIL by unwinding its
/// stack. That aborts the process at the first destructor or `catch (...)` on the way, so such a
/// thread sleeps here until the process ends.
void call_or_hang(const std::function<void()>& use_python);

/// Releases the GIL for its lifetime. Unlike pybind11's guard, it is safe in a daemon thread.
class ReleasedGil {
 public:
  ReleasedGil();
  ~ReleasedGil();
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil(ReleasedGil&&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ReleasedGil& operator=(ReleasedGil&&) = delete;
};

/// Runs Python's signal handlers, and throws what they raise. Does so only under a ReleasedGil.
void check_signals();

}  // namespace spherecast::bindings
