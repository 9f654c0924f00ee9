#pragma once

#include <functional>
#include <map>
#include <string>

#include "core/discrete/shape.hpp"

// A GPU's rules on one core of the host; see docs/portability.md. Whatever breaks a rule ends the
// process with a message.

namespace bowshock::emulator {

/// Each comes from the environment at first.
struct Settings {
  /// BOWSHOCK_EMULATOR_ORDER=reversed: the last team, and the last thread of a team, go first.
  bool reversed = false;
  /// BOWSHOCK_EMULATOR_PROTECTION=pages: do without the processor's protection keys.
  bool uses_keys = true;
  /// BOWSHOCK_EMULATOR_MEMORY_MB.
  double memory_bytes = 0.0;
  /// BOWSHOCK_EMULATOR_FAULT: no-driver, no-gpu, architecture or kernel.
  std::string fault;
  /// Launches are counted but not run, for sizes that would take hours.
  bool only_counts = false;
};

Settings& settings();

/// How wide one kernel has been, over all its launches.
struct Width {
  long teams = 0;
  /// The longest chain of teams in which each had to wait for the one before.
  long rounds = 0;
};

/// By label. Anyone may clear it.
std::map<std::string, Width>& widths();

struct Team {
  int rank;
  int size;

  [[nodiscard]] int team_rank() const { return rank; }
  [[nodiscard]] int team_size() const { return size; }
  void team_barrier() const;
};

struct TeamLaunch {
  std::string label;
  int teams;
  int threads;
  Offset scratch_doubles;
  /// Teams may await earlier ones.
  bool ordered;
  std::function<void(const Team&, int, double*)> body;
};

/// Work waits in a queue until the host asks for its results, as late as a GPU may leave it.
void enqueue(const std::string& label, std::function<void()> work);
void enqueue_teams(TeamLaunch launch);
void run_queue();
/// The label of the work that is running, or null.
const char* running_kernel();

void await(const unsigned* counter, unsigned target);
void announce(const Team& team, unsigned* counter);

/// Device memory faults at any other time.
void open_device_memory(bool open);
void catch_memory_faults();
double allocated_device_bytes();
/// Not-a-number throughout, and ending at a page that faults.
double* fresh_scratch(Offset doubles);
void refuse_host_addresses(const std::string& label, const void* arguments, std::size_t bytes);

[[noreturn]] void refuse(const char* who, const char* what, const char* array = "");

}  // namespace bowshock::emulator
