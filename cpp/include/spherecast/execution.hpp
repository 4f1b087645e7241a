// How a call may use the machine. It is an argument, so the library has no global settings.
#pragma once

#include <functional>

namespace spherecast {

struct Execution {
  /// The most threads that a call starts; 0 means one for each core. Results do not depend on it.
  int threads = 0;

  /// False keeps to the portable kernels on a processor that has AVX2 and FMA.
  bool vectorised = true;

  /// Called often during long work, on the calling thread only. Throw from it to cancel the call.
  std::function<void()> poll;
};

/// The kernels that `execution` selects on this processor: "avx2" or "portable".
const char* kernel_name(const Execution& execution = {});

}  // namespace spherecast
