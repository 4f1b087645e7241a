#include "gil.hpp"

#include <chrono>
#include <thread>
#include <utility>

namespace spherecast::bindings {
namespace {

// Kept here, since Python's own record of a thread's state is gone late in shutdown. It is null
// while the thread holds the GIL.
thread_local PyThreadState* released_state = nullptr;

void take_gil() {
  call_or_hang([] { PyEval_RestoreThread(std::exchange(released_state, nullptr)); });
}

}  // namespace

// Inlined into a destructor, its clean-up could be replaced by a call of std::terminate.
PYBIND11_NOINLINE void call_or_hang(const std::function<void()>& use_python) {
  struct HangOnUnwind {
    bool returned = false;
    ~HangOnUnwind() {
      if (returned) return;
      while (true) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  } guard;
  use_python();
  guard.returned = true;
}

ReleasedGil::ReleasedGil() { released_state = PyEval_SaveThread(); }

ReleasedGil::~ReleasedGil() { take_gil(); }

void check_signals() {
  if (released_state == nullptr) return;
  struct HeldGil {
    HeldGil() { take_gil(); }
    ~HeldGil() { released_state = PyEval_SaveThread(); }
  } const gil;
  if (PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
}

}  // namespace spherecast::bindings
