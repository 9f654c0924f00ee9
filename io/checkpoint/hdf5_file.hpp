#pragma once

#include <hdf5.h>

#include <cstdint>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

namespace bowshock {

class Hdf5Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Rows `first` up to `first + count` of a table.
struct RowRange {
  hsize_t first = 0;
  hsize_t count = 0;
};

/// An HDF5 file of root attributes and tables of doubles. Every failure throws Hdf5Error.
class Hdf5File {
 public:
  /// For reading, by this rank alone.
  explicit Hdf5File(const std::filesystem::path& file);
  /// For writing. All ranks of `comm` make the same calls.
  Hdf5File(const std::filesystem::path& file, MPI_Comm comm);
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;
  ~Hdf5File();

  /// T is double or std::int64_t.
  template <class T>
  void set(const char* name, const T* values, hsize_t count = 1);
  template <class T>
  void get(const char* name, T* values, hsize_t count = 1) const;

  [[nodiscard]] bool has(const char* name) const;
  void set_text(const char* name, const std::string& text);
  /// Empty if there is no such attribute.
  [[nodiscard]] std::string text(const char* name) const;

  /// A failure to write the rows is thrown only by `close`, so that the ranks stay in step.
  void write_table(const char* name, hsize_t rows, hsize_t columns, RowRange own,
                   const std::vector<double>& values);
  /// Checks the table's shape, and that the file is long enough to hold it, before allocating.
  [[nodiscard]] std::vector<double> read_table(const char* name, hsize_t rows, hsize_t columns,
                                               RowRange wanted) const;
  void close();

 private:
  hid_t id_ = -1;
  bool lost_rows_ = false;
};

}  // namespace bowshock
