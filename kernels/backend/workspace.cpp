#include "kernels/backend/workspace.hpp"

#include <algorithm>

namespace bowshock::backend {
namespace {

struct Counter {
  DeviceArray<unsigned> on_device;
  unsigned reserved = 0;

  Tickets reserve(int count) {
    if (on_device.size() == 0) on_device = {"bowshock::launch::counter", 1};
    const Tickets tickets{on_device.data(), reserved};
    reserved += count;
    return tickets;
  }
};

struct Workspace {
  Field scratch;
  Field handover;
  Counter tickets;
  Counter arrivals;
  PinnedArray results;
  std::size_t result_count = 0;
};

/// It is never destroyed, since Kokkos may have stopped by then.
Workspace& workspace() {
  static auto* const instance = new Workspace();
  return *instance;
}

double* grown(Field& room, const std::string& label, Offset doubles) {
  if (static_cast<Offset>(room.size()) < doubles) {
    room = Field();
    room = Field(label, doubles);
  }
  return room.data();
}

}  // namespace

int roaming_teams(int tiles, Offset scratch_doubles) {
  constexpr Offset budget = (Offset{512} << 20) / sizeof(double);
  // More than any GPU holds at once of kernels this heavy.
  constexpr Offset most_teams = 1024;
  const Offset affordable = std::clamp<Offset>(budget / scratch_doubles, 1, most_teams);
  return static_cast<int>(std::min<Offset>(tiles, affordable));
}

double* global_scratch(Offset doubles) {
  return grown(workspace().scratch, "bowshock::launch::scratch", doubles);
}

int handed_over_at_once(int count, Offset doubles) {
  constexpr Offset budget = (Offset{128} << 20) / sizeof(double);
  return static_cast<int>(std::min<Offset>(count, std::max<Offset>(budget / doubles, 1)));
}

double* handover(Offset doubles) {
  return grown(workspace().handover, "bowshock::launch::handover", doubles);
}

Tickets reserve_tickets(int count) { return workspace().tickets.reserve(count); }
Tickets reserve_arrivals(int count) { return workspace().arrivals.reserve(count); }

const PinnedArray& results(std::size_t count) {
  Workspace& kept = workspace();
  if (kept.result_count < count) kept.results = {"bowshock::launch::results", count};
  kept.result_count = std::max(kept.result_count, count);
  return kept.results;
}

void free_workspace() { workspace() = Workspace(); }

}  // namespace bowshock::backend
