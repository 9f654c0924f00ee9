#pragma once

#include <mpi.h>

#include <memory>
#include <vector>

#include "core/results.hpp"
#include "core/settings.hpp"
#include "mesh/layered_mesh.hpp"

namespace bowshock {

class Simulation;

/// Told of each iteration, on every rank.
class Observer {
 public:
  virtual ~Observer() = default;
  /// Returns whether to go on, the same on all ranks. It may query the simulation.
  virtual bool on_iteration(const IterationReport& report, Simulation& simulation) = 0;
};

/// One case on one mesh. Every member is collective, and an InputError is thrown on all ranks
/// alike. MPI and Kokkos must be running (see Runtime), and `part` must outlive the simulation.
class Simulation {
 public:
  /// With the `layers` of that part, a steady solve moves it to fit the bow shock.
  Simulation(const Settings& settings, const MeshPart& part, MPI_Comm comm,
             LayeredMesh* layers = nullptr);
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation();

  /// Starts from `solution`, of any order, instead of the initial state. A default Progress makes
  /// it a mere first guess. One that `is_interpolated` from another mesh passes the limiter.
  void restart(const Solution& solution, const Progress& progress, bool is_interpolated = false);
  /// After divergence the state is the last good one.
  Outcome solve(Observer& observer);
  Outcome solve();
  /// Takes effect from the next iteration. The method and its widening cannot change.
  void update_shock_settings(const ShockSettings& shock);

  /// The state exactly as the solver holds it, for checkpoints.
  [[nodiscard]] Solution solution();
  /// The state with the positivity limiter applied, for pictures and probes.
  [[nodiscard]] Solution admissible_solution();
  /// See Solution::residuals. Of a steady solve.
  [[nodiscard]] std::vector<double> element_residuals();
  [[nodiscard]] std::vector<BoundaryLoads> loads();
  /// This rank's flux points on each boundary.
  [[nodiscard]] std::vector<std::vector<SurfacePoint>> surfaces();
  /// Of a converged steady solution above order 0; see `find_error_sources`.
  [[nodiscard]] std::optional<ErrorSources> error_sources(bool is_thorough = false);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

struct MemoryEstimate {
  /// At the peak of the solve, over all ranks.
  double needed_mb = 0.0;
  double available_mb = 0.0;
  /// With GPUs the figures are theirs, unless the host is short of memory.
  bool is_of_gpus = false;
};

/// Collective.
MemoryEstimate estimate_memory(const Settings& settings, const MeshPart& part, MPI_Comm comm);

}  // namespace bowshock
