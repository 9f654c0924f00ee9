#pragma once

namespace bowshock {

/// The build reads the project's version from this line.
constexpr const char* version() { return "0.1.0"; }

}  // namespace bowshock
