#pragma once

#include "driver/run.hpp"

// What a run does about a bow shock besides solving. Both functions are collective.

namespace bowshock {

/// Gives a mesh that can move the shape of the checkpoint's, if the run restarts from one of the
/// same lines. Else it lays the layers of a grown mesh along the shock that they are to capture.
void shape_layers(LayeredMesh& layers, const Problem& problem, const RunOptions& options,
                  MPI_Comm comm);

/// Runs a problem. If its bow shock cannot be fitted and the case does not insist, it is replaced
/// by one that captures the shock.
RunResult run_fitted_or_captured(Problem& problem, const RunOptions& options, MPI_Comm comm);

}  // namespace bowshock
