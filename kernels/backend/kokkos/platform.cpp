#include "kernels/backend/platform.hpp"

#include <cstdlib>

#include "kernels/backend/kokkos/teams.hpp"
#include "kernels/backend/traffic.hpp"

// CUDA and HIP give these calls the same names but for their first letters.
#if defined(KOKKOS_ENABLE_CUDA)
#define BOWSHOCK_VENDOR(name) cuda##name
#elif defined(KOKKOS_ENABLE_HIP)
#define BOWSHOCK_VENDOR(name) hip##name
#endif

namespace bowshock {
namespace backend {

#ifdef BOWSHOCK_GPU

namespace {

/// It is compiled like every other kernel, so a GPU that has it has them all.
__global__ void probe() {}

void check(BOWSHOCK_VENDOR(Error_t) status) {
  if (status != BOWSHOCK_VENDOR(Success))
    throw DeviceError(BOWSHOCK_VENDOR(GetErrorString)(status));
}

}  // namespace

int gpu_count() {
  int count = 0;
  const auto status = BOWSHOCK_VENDOR(GetDeviceCount)(&count);
  if (status == BOWSHOCK_VENDOR(ErrorNoDevice)) return 0;
  check(status);
  return count;
}

void select_gpu(int index) {
  check(BOWSHOCK_VENDOR(SetDevice)(index));
  // This makes the context, for which a full or an exclusive GPU has no room.
  check(BOWSHOCK_VENDOR(Free)(nullptr));
  // The environment is the one way to choose a device that every version of Kokkos reads.
  setenv("KOKKOS_DEVICE_ID", std::to_string(index).c_str(), 1);
}

Gpu selected_gpu() {
  int index = 0;
  check(BOWSHOCK_VENDOR(GetDevice)(&index));
  Gpu gpu;
#ifdef KOKKOS_ENABLE_CUDA
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, index));
  gpu.architecture = "sm_" + std::to_string(10 * properties.major + properties.minor);
#else
  hipDeviceProp_t properties{};
  check(hipGetDeviceProperties(&properties, index));
  gpu.architecture = properties.gcnArchName;
#endif
  gpu.name = properties.name;
  gpu.identity.assign(properties.uuid.bytes, sizeof(properties.uuid.bytes));
  BOWSHOCK_VENDOR(FuncAttributes) attributes{};
  const auto status =
      BOWSHOCK_VENDOR(FuncGetAttributes)(&attributes, reinterpret_cast<const void*>(probe));
  gpu.runs_our_kernels = status == BOWSHOCK_VENDOR(Success);
#if defined(KOKKOS_ENABLE_CUDA) && KOKKOS_VERSION < 40000
  // Kokkos 3 aborts on code that the driver has translated from another generation.
  gpu.runs_our_kernels = gpu.runs_our_kernels && attributes.ptxVersion / 10 == properties.major;
#endif
  return gpu;
}

double free_gpu_bytes() {
  std::size_t free = 0;
  std::size_t total = 0;
  check(BOWSHOCK_VENDOR(MemGetInfo)(&free, &total));
  return static_cast<double>(free);
}

void check_launches() {
  const auto status = BOWSHOCK_VENDOR(GetLastError)();
  if (status == BOWSHOCK_VENDOR(Success)) return;
  throw DeviceError(std::string("a kernel failed on the GPU: ") +
                    BOWSHOCK_VENDOR(GetErrorString)(status));
}

#else

int gpu_count() { return 0; }
void select_gpu(int /*index*/) {}
Gpu selected_gpu() { return {}; }
double free_gpu_bytes() { return 0.0; }
void check_launches() {}

#endif

std::string built_architectures() {
  std::string names;
#ifdef __CUDA_ARCH_LIST__
  for (const int number : {__CUDA_ARCH_LIST__})
    names += (names.empty() ? "sm_" : " sm_") + std::to_string(number / 10);
#endif
  return names;
}

bool is_running() { return Kokkos::is_initialized(); }
void start() { Kokkos::initialize(); }

void stop(bool is_ours) {
  if (Kokkos::is_initialized()) free_workspace();
  if (is_ours) Kokkos::finalize();
}

std::string name() { return Execution::name(); }

std::string kokkos_version() {
  return std::to_string(KOKKOS_VERSION / 10000) + "." + std::to_string(KOKKOS_VERSION / 100 % 100) +
         "." + std::to_string(KOKKOS_VERSION % 100);
}

void push_region(const std::string& label) {
  if (Kokkos::Tools::profileLibraryLoaded()) Kokkos::Profiling::pushRegion("bowshock::" + label);
}

void pop_region() {
  if (Kokkos::Tools::profileLibraryLoaded()) Kokkos::Profiling::popRegion();
}

}  // namespace backend

int device_threads() { return Execution().concurrency(); }

void wait_for_device() {
  ++traffic().waits;
#ifdef BOWSHOCK_GPU
  // Kokkos's own fence may abort on an error, with no word to the other ranks.
  static_cast<void>(BOWSHOCK_VENDOR(DeviceSynchronize)());
  backend::check_launches();
#else
  Kokkos::fence();
#endif
}

}  // namespace bowshock
