#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace bowshock {

/// A result could not be written, as on a full disk.
class OutputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws the OutputError for a failed write, with errno's explanation.
[[noreturn]] void fail_to_write(const std::filesystem::path& file);

/// Runs `work`, which must not communicate. If it fails to write on any rank, all ranks throw the
/// same OutputError.
void write_together(MPI_Comm comm, const std::function<void()>& work);
/// The same, for work that rank 0 does alone.
void write_on_first_rank(MPI_Comm comm, const std::function<void()>& work);

/// The ending of a file that is still being written.
constexpr const char* partial_suffix = ".partial";

/// Has `write` make the file under another name and then moves it into place, so that a reader
/// never finds half of it and a failure leaves the old one.
void replace_file(const std::filesystem::path& file,
                  const std::function<void(const std::filesystem::path&)>& write);
void write_text(const std::filesystem::path& file, const std::string& text);

/// A name from a mesh as part of a file name: whatever a file system would interpret is spelt %XX.
std::string file_name_part(const std::string& name);
/// For HTML and XML.
std::string escape_markup(const std::string& text);

/// A number that is absent, or not finite, is an empty cell.
using Cell = std::optional<double>;
/// With its line feed.
std::string csv_row(const std::vector<Cell>& cells);

}  // namespace bowshock
