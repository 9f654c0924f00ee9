#pragma once

#include <mpi.h>

#include <vector>

#include "io/output/run_record.hpp"

namespace bowshock {

/// Signs that the gas's model does not hold in this flow. `points` are this rank's on each
/// boundary. Collective.
std::vector<Warning> check_gas_range(const Settings& settings, const Mesh& mesh,
                                     const Solution& solution,
                                     const std::vector<std::vector<SurfacePoint>>& points,
                                     MPI_Comm comm);

/// Whether a warning is of that kind, and so of no fault in the case or in its solution.
bool is_of_gas_range(const std::string& code);

}  // namespace bowshock
