#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "driver/checks/settling.hpp"
#include "driver/result_files.hpp"
#include "driver/terminal.hpp"

namespace bowshock {

/// Follows a solve: reports each iteration, writes frames and checkpoints when they are due, passes
/// on edits of the [shock] table, and stops the solve for a signal or the wall-time limit.
class Monitor : public Observer {
 public:
  /// `files` may be null.
  Monitor(const Problem& problem, const RunOptions& options, ResultFiles* files, MPI_Comm comm);

  bool on_iteration(const IterationReport& report, Simulation& simulation) override;

  /// Empty unless the monitor stopped the solve.
  [[nodiscard]] const std::string& stop_reason() const { return stop_reason_; }
  /// Whether so many more iterations would end in time, with no signal waiting. Collective.
  [[nodiscard]] bool has_time_for(int iterations) const;
  [[nodiscard]] const std::vector<HistoryPoint>& history() const { return history_; }
  [[nodiscard]] const RecentLoads& recent_loads() const { return recent_loads_; }
  [[nodiscard]] const std::vector<Warning>& warnings() const { return warnings_; }

 private:
  /// What any rank has noticed, since clocks and signals differ between them.
  struct Events {
    int signal = 0;
    int out_of_time = 0;
    int checkpoint_due = 0;
    int case_edited = 0;
  };

  [[nodiscard]] bool overruns(double now, int iterations) const;
  Events agree_on_events(const IterationReport& report, double now);
  void remember(const IterationReport& report);
  void reread_shock_settings(Simulation& simulation);
  void warn(const std::string& code, const std::string& text);

  const Problem& problem_;
  const RunOptions& options_;
  ResultFiles* files_;
  MPI_Comm comm_;
  Terminal terminal_;

  std::filesystem::file_time_type case_version_;
  double last_iteration_at_;
  double last_checkpoint_at_;
  double last_look_at_ = 0.0;
  double last_line_at_ = -1.0;
  double longest_iteration_ = 0.0;

  int history_stride_ = 1;
  std::vector<HistoryPoint> history_;
  RecentLoads recent_loads_;
  int last_order_ = 0;
  std::string stop_reason_;
  std::vector<Warning> warnings_;
};

}  // namespace bowshock
