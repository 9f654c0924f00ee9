#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/analysis/integrals.hpp"
#include "core/results.hpp"

namespace bowshock {

/// Whether a run gives the values along a boundary: it does for the walls of a gas.
inline bool has_surface(const Settings& settings, std::size_t boundary) {
  return is_wall(settings.boundaries[boundary].type) &&
         settings.physics.equations != EquationSet::advection_diffusion;
}

struct HistoryPoint {
  int iteration = 0;
  int order = 0;
  double residual = 0.0;
};

struct BoundaryRecord {
  BoundaryLoads loads;
  /// The likely sizes of the discretisation errors, after a converged sequence of orders.
  std::optional<double> cd_error;
  std::optional<double> heat_rate_error;
  /// Of a wall, on rank 0, in the order of `gather_surface`.
  std::vector<SurfacePoint> surface;
};

/// What a run came to. Apart from the surfaces, it is the same on all ranks.
struct RunRecord {
  Outcome outcome;
  /// Lower than the case's if the run stopped while raising it.
  int order = 0;
  GlobalIndex elements = 0;
  GlobalIndex unknowns = 0;
  int ranks = 1;
  double wall_seconds = 0.0;
  double peak_memory_mb = 0.0;
  std::optional<Norms> entropy_error;
  /// In the mesh's order.
  std::vector<BoundaryRecord> boundaries;
  /// Thinned to a few thousand points.
  std::vector<HistoryPoint> history;
  std::vector<Warning> warnings;

  [[nodiscard]] std::vector<BoundaryLoads> loads() const {
    std::vector<BoundaryLoads> all;
    for (const BoundaryRecord& boundary : boundaries) all.push_back(boundary.loads);
    return all;
  }
  [[nodiscard]] std::vector<std::string> warning_texts() const {
    std::vector<std::string> texts;
    for (const Warning& warning : warnings) texts.push_back(warning.text);
    return texts;
  }
  [[nodiscard]] bool converged() const { return outcome.status == Status::converged; }
  [[nodiscard]] const char* status_word() const {
    if (converged()) return "converged";
    return outcome.status == Status::stopped ? "stopped" : "diverged";
  }
};

}  // namespace bowshock
