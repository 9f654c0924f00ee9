#include <gmock/gmock.h>
#include <mpi.h>

#include <iostream>

#ifdef BOWSHOCK_TEST_RUNTIME
#include "solvers/runtime.hpp"
#endif

int main(int argc, char** argv) {
  testing::InitGoogleMock(&argc, argv);
#ifdef BOWSHOCK_TEST_RUNTIME
  try {
    const bowshock::Runtime runtime;
    return RUN_ALL_TESTS();
  } catch (const std::exception& failure) {
    std::cerr << "error: " << failure.what() << std::endl;
    return 1;
  }
#else
  MPI_Init(&argc, &argv);
  const int status = RUN_ALL_TESTS();
  MPI_Finalize();
  return status;
#endif
}
