#pragma once

#include "driver/monitor.hpp"
#include "solvers/simulation.hpp"

namespace bowshock {

/// The sources of error that the simulation itself can tell of. If there are none, `result` says
/// why. Collective, as are the others.
std::optional<ErrorSources> own_error_sources(RunResult& result, const Problem& problem,
                                              Simulation& simulation, const Monitor& monitor,
                                              MPI_Comm comm);

/// Solves again at the next order, and takes the change for the error of the polynomials.
void add_next_order(ErrorSources& sources, RunResult& result, const Problem& problem,
                    const RunOptions& options, MPI_Comm comm);

/// Gives the walls of `result`, and their points, their error bars.
void set_error_bars(RunResult& result, const ErrorSources& sources, const Problem& problem,
                    MPI_Comm comm);

}  // namespace bowshock
