#pragma once

#include <memory>

#include "solvers/linear/preconditioner.hpp"
#include "solvers/space/device_grid.hpp"

namespace bowshock {

/// A build may leave it out, to do without Tpetra.
bool has_ifpack();

/// Ifpack2's block ILU(0) of each rank's assembled matrix, in double precision: slow and large, but
/// the reference against which the others are measured.
std::unique_ptr<ApproximateInverse> make_ifpack_ilu(const DeviceGrid& space);

}  // namespace bowshock
