// The kernels are written once, over a `Pack` of lanes. Each instruction set instantiates them with
// a Pack of internal linkage, and they call no shared inline function, so the linker can never swap
// in an AVX copy of something that the portable path needs. That rules out std::array too.
#pragma once

#include "kernels/banks.hpp"
#include "kernels/combinations.hpp"
#include "kernels/filtering.hpp"
#include "kernels/functions.hpp"
#include "kernels/gradients.hpp"
#include "kernels/kernels.hpp"
#include "kernels/products.hpp"
#include "kernels/sums.hpp"

namespace spherecast::kernels {

template <class Pack>
constexpr KernelSet kernel_set_of(const char* name, BankKernels banks) {
  return {name,
          Products<Pack>::add,
          Combinations<Pack>::set,
          Filtering<Pack>::add_mixtures,
          Filtering<Pack>::template subtract_outer<>,
          Sums<Pack>::template add<>,
          Gradients<Pack>::add,
          Sums<Pack>::collect,
          Functions<Pack>::exponentiate,
          banks};
}

}  // namespace spherecast::kernels
