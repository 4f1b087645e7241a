#include "spherecast/errors.hpp"

#include <cstring>

namespace spherecast {

CellError::CellError(std::ptrdiff_t row, std::ptrdiff_t column, const std::string& problem)
    : InputError("row " + std::to_string(row) +
                 (column == kWholeRow ? "" : ", column " + std::to_string(column)) + ": " +
                 problem),
      row_(row),
      column_(column),
      problem_offset_(std::strlen(std::invalid_argument::what()) - problem.size()) {}

}  // namespace spherecast
