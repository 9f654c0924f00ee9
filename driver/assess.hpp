#pragma once

#include "driver/run.hpp"
#include "solvers/simulation.hpp"

namespace bowshock {

/// Gathers the loads, surfaces and warnings of a finished solve. Collective.
RunResult assess(const Problem& problem, Simulation& simulation, const Outcome& outcome,
                 const LayeredMesh* shock, MPI_Comm comm);

}  // namespace bowshock
