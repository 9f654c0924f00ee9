#pragma once

#include "solvers/run.hpp"

// The fields that one Newton step leaves to the next, so that a restart takes the same steps.

namespace bowshock {

/// As Solution::lagged. It is empty unless a stage of a steady solve is under way.
std::vector<double> export_lagged(Run& run);

/// Takes up Run::lagged. Returns false if that is not of this discretisation. Collective.
bool import_lagged(Run& run);

}  // namespace bowshock
