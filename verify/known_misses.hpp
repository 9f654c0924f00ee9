#pragma once

#include <string>

#include "verify/cell.hpp"

namespace bowshock::verify {

/// Applies `known_miss` if the list in known_misses.cpp has a figure under `name`.
Cell unless_listed(const std::string& name, Cell cell);

}  // namespace bowshock::verify
