#pragma once

#include <deque>

#include "driver/run.hpp"

// Signs that a steady solve has not arrived. All are collective.

namespace bowshock {

/// For each boundary, at each of the last few iterations of one order.
using RecentLoads = std::deque<std::vector<BoundaryLoads>>;

/// Finds where the residual of an unconverged solution is largest, and says what was tried and
/// what to try.
void diagnose_failure(RunResult& result, const Problem& problem, MPI_Comm comm);

/// A wall's loads still move. One more Newton step tells that best, so `sources` come first.
void check_loads(RunResult& result, const Problem& problem, const RecentLoads& recent,
                 const std::optional<ErrorSources>& sources);

}  // namespace bowshock
