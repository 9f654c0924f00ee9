#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <string>

namespace bowshock::test {

/// A fresh directory that the ranks of `comm` share. It is removed with its contents.
class ScratchDirectory {
 public:
  explicit ScratchDirectory(MPI_Comm comm = MPI_COMM_WORLD);
  ScratchDirectory(const ScratchDirectory&) = delete;
  ScratchDirectory& operator=(const ScratchDirectory&) = delete;
  ~ScratchDirectory();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

 private:
  MPI_Comm comm_;
  std::filesystem::path path_;
};

/// A path in the checkout.
std::filesystem::path source_path(const std::string& relative);

std::string read_file(const std::filesystem::path& path);
void write_file(const std::filesystem::path& path, const std::string& contents);

/// The message of the InputError that `work` throws, or "accepted".
std::string refusal(const std::function<void()>& work);

}  // namespace bowshock::test
