#pragma once

#include <mpi.h>

#include <functional>
#include <vector>

namespace bowshock {

int rank_of(MPI_Comm comm);
int size_of(MPI_Comm comm);

double global_sum(double value, MPI_Comm comm);
double global_min(double value, MPI_Comm comm);
double global_max(double value, MPI_Comm comm);
void global_sum(std::vector<double>& values, MPI_Comm comm);

/// Runs `work`, which must not communicate. If it throws InputError on any rank, all ranks throw
/// the lowest such rank's.
void fail_together(MPI_Comm comm, const std::function<void()>& work);

}  // namespace bowshock
