// Checks on what the bindings are given.
#pragma once

#include <stdexcept>

namespace lexitour {

inline void require(bool holds, const char* message) {
  if (!holds) throw std::invalid_argument(message);
}

}  // namespace lexitour
