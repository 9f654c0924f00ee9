#pragma once

#include "driver/run.hpp"

// `solver.accuracy`: solves on until the error bars are narrow enough.

namespace bowshock {

/// Marks a converged `result` as stopped if its bars are missing or wider than the case allows, and
/// chooses its remedy. Collective.
void judge_accuracy(RunResult& result, const std::optional<ErrorSources>& sources,
                    const Problem& problem, MPI_Comm comm);

/// Runs `problem`, and replaces it by a finer one for as long as its accuracy asks for that. Each
/// is a whole run, which sets the results of the one before aside. Collective.
RunResult run_to_accuracy(Problem& problem, const RunOptions& options, MPI_Comm comm);

}  // namespace bowshock
