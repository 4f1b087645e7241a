// The exceptions that the library throws.
#pragma once

#include <stdexcept>

namespace spherecast {

/// Data or a setting that cannot be used. The message names the cause and the remedy.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// A mean that is not unique, or a solver that did not reach its tolerance.
class ConvergenceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace spherecast
