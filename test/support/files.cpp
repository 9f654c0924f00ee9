#include "test/support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include "core/collective.hpp"
#include "core/error.hpp"

namespace bowshock::test {

ScratchDirectory::ScratchDirectory(MPI_Comm comm) : comm_(comm) {
  std::string name = std::filesystem::temp_directory_path() / "bowshock-test-XXXXXX";
  if (rank_of(comm) == 0 && mkdtemp(name.data()) == nullptr) {
    throw std::runtime_error("cannot create " + name);
  }
  MPI_Bcast(name.data(), static_cast<int>(name.size()), MPI_CHAR, 0, comm);
  path_ = name;
}

ScratchDirectory::~ScratchDirectory() {
  MPI_Barrier(comm_);
  std::error_code ignored;
  if (rank_of(comm_) == 0) std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path source_path(const std::string& relative) {
  return std::filesystem::path(BOWSHOCK_SOURCE_DIR) / relative;
}

std::string read_file(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream contents;
  contents << file.rdbuf();
  return contents.str();
}

void write_file(const std::filesystem::path& path, const std::string& contents) {
  std::ofstream(path, std::ios::binary) << contents;
}

std::string refusal(const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace bowshock::test
