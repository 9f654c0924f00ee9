#pragma once

#include "driver/run.hpp"
#include "solvers/simulation.hpp"

namespace bowshock {

/// Gathers the loads, surfaces, error estimates and warnings of a finished solve. Collective.
RunResult assess(const Problem& problem, Simulation& simulation, const Outcome& outcome,
                 MPI_Comm comm);

/// Solves again at the next order, and takes the change in each wall's loads for their error.
/// Collective.
void estimate_errors_from_next_order(RunResult& result, const Problem& problem,
                                     const RunOptions& options, MPI_Comm comm);

}  // namespace bowshock
