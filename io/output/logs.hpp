#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "io/output/run_record.hpp"

// Files that grow during a run, on one rank. Each starts from what its file already holds, up to
// the point from which the run continues.

namespace bowshock {

class HistoryFile {
 public:
  HistoryFile(std::filesystem::path file, int last_iteration);

  /// The rows that were kept.
  [[nodiscard]] const std::vector<HistoryPoint>& earlier() const { return earlier_; }
  void append(const std::string& row, bool flush);
  /// Throws OutputError if any row was lost.
  void finish();

 private:
  std::filesystem::path file_;
  std::ofstream stream_;
  std::vector<HistoryPoint> earlier_;
};

/// ParaView's index of frames.
class TimeSeries {
 public:
  TimeSeries(std::filesystem::path file, double last_time);

  void append(double time, const std::filesystem::path& frame);

 private:
  std::filesystem::path file_;
  std::string frames_;
};

}  // namespace bowshock
