#pragma once

#include <string>

#include "kernels/device.hpp"
#include "kernels/jacobian/blocks.hpp"

// Where a preconditioner keeps matrices that have a row for each of an element's unknowns.

namespace bowshock {

/// A GPU's thread reads this many rows at once.
constexpr int wavefront_run = 8;

/// How far apart the columns lie. For wavefronts, zeros fill each to whole runs.
constexpr int column_stride(int rows, bool by_wavefronts) {
  return by_wavefronts ? (rows + wavefront_run - 1) / wavefront_run * wavefront_run : rows;
}

/// Either floats, or 16-bit integers with a scale for each column.
struct ColumnStore {
  int rows = 0;
  float* values = nullptr;
  short* compact_values = nullptr;
  float* scales = nullptr;
};

/// Owns a ColumnStore.
class ColumnArrays {
 public:
  ColumnArrays(const std::string& label, int rows, Offset columns, bool compact) : rows_(rows) {
    const Offset entries = columns * column_stride(rows, device().lanes_are_threads);
    if (compact) {
      compact_values_ = DeviceArray<short>(label, entries + block_padding);
      scales_ = DeviceArray<float>(label + "_scales", columns);
    } else {
      values_ = DeviceArray<float>(label, entries + block_padding);
    }
  }

  static double bytes_per_column(int rows, bool compact) {
    const int stride = column_stride(rows, device().lanes_are_threads);
    return compact ? 2.0 * stride + 4.0 : 4.0 * stride;
  }

  [[nodiscard]] ColumnStore store() const {
    return {rows_, values_.data(), compact_values_.data(), scales_.data()};
  }

 private:
  int rows_;
  DeviceArray<float> values_;
  DeviceArray<short> compact_values_;
  DeviceArray<float> scales_;
};

}  // namespace bowshock
