#pragma once

#include <filesystem>

namespace bowshock::fuzz {

/// Writes a few small, sound files into `folder`, for the fuzzer to start from.
void write_seeds(const std::filesystem::path& folder);

/// Reads `file`, which has no extension and lies in a scratch folder. Only InputError may come out.
void read(const std::filesystem::path& file);

}  // namespace bowshock::fuzz
