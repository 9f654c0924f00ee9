#pragma once

#include <string>

namespace bowshock {

/// The versions of the libraries behind our files, a line each.
std::string describe_file_libraries();

}  // namespace bowshock
