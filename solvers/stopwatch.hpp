#pragma once

#include <array>
#include <chrono>
#include <vector>

#include "core/results.hpp"

namespace bowshock {

enum class Phase {
  other,
  setup,
  residual,
  product,
  assembly,
  factorization,
  block_solve,
  coarse_correction,
  krylov,
  halo,
  reduction,
  count,
};

/// Charges the time of its life to one phase, less what nested stopwatches claim. It also opens a
/// Kokkos Tools region. The totals belong to the process.
class Stopwatch {
 public:
  explicit Stopwatch(Phase phase);
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  /// Throws DeviceError if it waits for a kernel that fails.
  ~Stopwatch() noexcept(false);

  /// Makes every phase wait for its kernels. That slows a GPU; but without it a kernel's time goes
  /// to whichever phase next waits.
  static void make_exact(bool exact = true);
  static void reset();
  /// In the order of Phase.
  static std::vector<PhaseTime> totals();

 private:
  Phase outer_;
};

}  // namespace bowshock
