// Building messages.
#pragma once

#include <algorithm>
#include <sstream>
#include <string>

#include "spherecast/errors.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail {

template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream stream;
  (stream << ... << parts);
  return stream.str();
}

/// Throws an InputError made of `parts` unless `condition` holds.
template <class... Parts>
void require(bool condition, const Parts&... parts) {
  if (!condition) throw InputError(text(parts...));
}

/// Adds `note` unless it is there already.
inline void add_note(Notes& notes, const std::string& note) {
  if (std::find(notes.begin(), notes.end(), note) == notes.end()) notes.push_back(note);
}

}  // namespace spherecast::detail
