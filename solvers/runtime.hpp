#pragma once

#include <string>

namespace bowshock {

/// Keeps MPI and Kokkos running, with one GPU to a rank. It stops only what it started.
class Runtime {
 public:
  /// If any rank has no GPU that will do, all throw InputError and leave MPI running.
  Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  ~Runtime();

 private:
  bool owns_mpi_ = false;
  bool owns_kokkos_ = false;
};

/// The back end, the SIMD width and the versions of Kokkos and Trilinos, a line each.
std::string describe_backend();

}  // namespace bowshock
