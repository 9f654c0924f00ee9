#include <new>

#include "kernels/backend/kokkos/teams.hpp"
#include "kernels/backend/traffic.hpp"

#ifdef BOWSHOCK_CHECK_BOUNDS
// MPI keeps some memory to the end.
extern "C" const char* __asan_default_options() { return "detect_leaks=0"; }
#endif

namespace bowshock::backend {
namespace {

#if defined(KOKKOS_ENABLE_CUDA)
using PinnedSpace = Kokkos::CudaHostPinnedSpace;
#elif defined(KOKKOS_ENABLE_HIP) && KOKKOS_VERSION >= 40000
using PinnedSpace = Kokkos::HIPHostPinnedSpace;
#elif defined(KOKKOS_ENABLE_HIP)
using PinnedSpace = Kokkos::Experimental::HIPHostPinnedSpace;
#else
using PinnedSpace = Kokkos::HostSpace;
#endif

template <class Space>
std::shared_ptr<void> allocate_in(const std::string& label, std::size_t bytes) {
  const auto view = std::make_shared<Kokkos::View<double*, Space>>(
      label, (bytes + sizeof(double) - 1) / sizeof(double));
  return {view, view->data()};
}

template <class ToSpace, class FromSpace>
void transfer(void* to, const void* from, std::size_t bytes) {
  if (bytes == 0) return;
  wait_for_device();
  count_transfer(bytes);
  Kokkos::deep_copy(
      Kokkos::View<char*, ToSpace, Kokkos::MemoryUnmanaged>(static_cast<char*>(to), bytes),
      Kokkos::View<const char*, FromSpace, Kokkos::MemoryUnmanaged>(static_cast<const char*>(from),
                                                                    bytes));
}

}  // namespace

std::shared_ptr<void> allocate(const std::string& label, std::size_t bytes, Memory kind) {
  if (bytes == 0) return nullptr;
  ++traffic().allocations;
#ifdef BOWSHOCK_CHECK_BOUNDS
  return allocate_guarded(bytes);
#endif
  // An earlier kernel's failure must not pass for a lack of memory.
  wait_for_device();
  try {
    return kind == Memory::pinned ? allocate_in<PinnedSpace>(label, bytes)
                                  : allocate_in<Execution::memory_space>(label, bytes);
  } catch (const std::runtime_error&) {
    throw std::bad_alloc();
  }
}

void copy_to_device(void* to, const void* from, std::size_t bytes) {
  transfer<Execution::memory_space, Kokkos::HostSpace>(to, from, bytes);
}

void copy_to_host(void* to, const void* from, std::size_t bytes) {
  transfer<Kokkos::HostSpace, Execution::memory_space>(to, from, bytes);
}

}  // namespace bowshock::backend
