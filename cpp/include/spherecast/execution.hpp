// How a call may use the machine. It is an argument, so the library has no global settings.
#pragma once

#include <cstdint>
#include <functional>

namespace spherecast {

/// The instruction sets that the inner loops are built for. Their results differ by rounding.
enum class Kernels : std::uint8_t {
  kPortable,
  kAvx2,
  kAvx512,
};

struct Execution {
  /// The most threads that a call starts; 0 means one for each core. Results do not depend on it.
  int threads = 0;

  /// The widest kernels to use, if the processor has them.
  Kernels widest = Kernels::kAvx512;

  /// Called often during long work, on the calling thread only. Throw from it to cancel the call:
  /// any function that takes an Execution passes that exception on.
  std::function<void()> poll;
};

/// The kernels that `execution` selects on this processor: "avx512", "avx2" or "portable".
const char* kernel_name(const Execution& execution = {});

}  // namespace spherecast
