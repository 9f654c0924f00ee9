#pragma once

#include <cstdlib>
#include <filesystem>
#include <string>

#include "core/error.hpp"

namespace bowshock::verify {

/// Of this rank alone. It is removed with its contents.
struct TemporaryFolder {
  std::string path = std::filesystem::temp_directory_path() / "bowshock-XXXXXX";

  TemporaryFolder() {
    if (mkdtemp(path.data()) == nullptr) throw InputError("cannot make " + path + "; set TMPDIR");
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }
};

}  // namespace bowshock::verify
