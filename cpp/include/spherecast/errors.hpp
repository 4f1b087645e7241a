// The exceptions that the library throws.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace spherecast {

/// Data or a setting that cannot be used. The message names the cause and the remedy.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// An InputError at one place in a table, so that a caller can name it by its own labels.
class CellError : public InputError {
 public:
  static constexpr std::ptrdiff_t kWholeRow = -1;

  /// `row` and `column` count from 0; `column` may be kWholeRow.
  CellError(std::ptrdiff_t row, std::ptrdiff_t column, const std::string& problem);

  [[nodiscard]] std::ptrdiff_t row() const { return row_; }
  [[nodiscard]] std::ptrdiff_t column() const { return column_; }

  /// The message without the place.
  [[nodiscard]] const char* problem() const { return what() + problem_offset_; }

 private:
  std::ptrdiff_t row_;
  std::ptrdiff_t column_;
  std::size_t problem_offset_;
};

/// A mean that is not unique, or a solver that did not reach its tolerance.
class ConvergenceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace spherecast
