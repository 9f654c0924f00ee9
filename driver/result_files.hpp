#pragma once

#include <mpi.h>

#include <optional>

#include "driver/run.hpp"
#include "io/output/logs.hpp"
#include "io/output/output_directory.hpp"
#include "solvers/simulation.hpp"

namespace bowshock {

/// The files of one run. Members are collective and throw OutputError, unless they say otherwise.
class ResultFiles {
 public:
  /// `resumed` is where the run continues from, if it does.
  ResultFiles(const Problem& problem, const RunOptions& options,
              const std::optional<Progress>& resumed, MPI_Comm comm);

  [[nodiscard]] const OutputDirectory& directory() const { return directory_; }
  /// On rank 0.
  [[nodiscard]] std::vector<HistoryPoint> earlier_history() const;

  /// Not collective. A failure shows at the end of the run.
  void add_history(const IterationReport& report, double seconds, bool flush);
  /// Does nothing unless the case asks for a time series that lacks this time.
  void add_frame(Simulation& simulation, const Progress& progress);
  void save_checkpoint(Simulation& simulation, const Progress& progress);
  void save_fields(const RunResult& result);
  void save_walls(const RunResult& result);
  void save_summary(const RunResult& result);

 private:
  void save_table(const std::string& name, const std::function<std::string()>& text);

  const Problem& problem_;
  MPI_Comm comm_;
  bool continues_;
  OutputDirectory directory_;
  std::optional<HistoryFile> history_;
  std::optional<TimeSeries> series_;
  /// The time of the last frame, or of the restart if the series goes on from there.
  std::optional<double> framed_time_;
};

}  // namespace bowshock
