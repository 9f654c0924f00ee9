#pragma once

#include <filesystem>

#include "physics/real_gas/mechanism.hpp"

namespace bowshock {

/// The first phase of a file in Cantera's YAML. Throws InputError, with the line, for whatever in
/// it would change the answer and is not understood.
Mechanism read_mechanism(const std::filesystem::path& file);

}  // namespace bowshock
