#pragma once

#include <mpi.h>

#include <functional>
#include <memory>

#include "core/discrete/shape.hpp"
#include "kernels/device.hpp"

namespace bowshock {

/// Sets its second argument to a matrix times its first.
using LinearMap = std::function<void(const double*, double*)>;

struct LinearResult {
  int iterations = 0;
  /// The residual over the right side. Not a number if the solve broke down.
  double reduction = 1.0;
};

/// Belos's restarted GMRES, preconditioned from the right.
class Gmres {
 public:
  /// A `flexible` one keeps the preconditioned vectors too. It then suffers nothing from the
  /// preconditioner's round-off.
  Gmres(Offset size, int restart, bool flexible, MPI_Comm comm);
  Gmres(const Gmres&) = delete;
  Gmres& operator=(const Gmres&) = delete;
  ~Gmres();

  static int vectors_needed(int restart, bool flexible);

  /// Starts from zero. Collective.
  LinearResult solve(const LinearMap& matrix, const LinearMap& preconditioner,
                     const Field& right_side, const Field& solution, double tolerance,
                     int max_iterations);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace bowshock
