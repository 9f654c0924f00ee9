#include <mpi.h>

#include <cstdint>
#include <cstdlib>
#include <fstream>

#include "core/error.hpp"
#include "test/fuzz/fuzzer.hpp"

// libFuzzer calls these. It runs in a scratch folder, with its inputs in corpus/.

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  MPI_Init(nullptr, nullptr);
  std::atexit([] { MPI_Finalize(); });
  std::filesystem::create_directories("corpus");
  bowshock::fuzz::write_seeds("corpus");
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  // A new file each time: a library that fails to open one may keep it locked.
  std::filesystem::remove("input");
  std::ofstream("input", std::ios::binary)
      .write(reinterpret_cast<const char*>(data), std::streamsize(size));
  try {
    bowshock::fuzz::read("input");
  } catch (const bowshock::InputError&) {
    // Refusing is a right answer.
  }
  return 0;
}
