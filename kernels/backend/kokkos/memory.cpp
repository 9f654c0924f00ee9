#include <sys/mman.h>
#include <unistd.h>

#include <cstring>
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

/// Linux zeroes whole pages when they are first touched, so those that never are take no memory.
void clear_lazily(void* start, std::size_t bytes) {
#ifdef __linux__
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  void* pages = start;
  if (std::size_t left = bytes; std::align(page, page, pages, left) != nullptr &&
                                madvise(pages, left / page * page, MADV_DONTNEED) == 0) {
    // Large pages spare most faults, and most misses of the address cache.
    madvise(pages, left / page * page, MADV_HUGEPAGE);
    std::memset(static_cast<char*>(pages) + left / page * page, 0, left % page);
    bytes -= left;
  }
#endif
  std::memset(start, 0, bytes);
}

template <class Space>
std::shared_ptr<void> allocate_in(const std::string& label, std::size_t bytes) {
  using View = Kokkos::View<double*, Space>;
  const std::size_t count = (bytes + sizeof(double) - 1) / sizeof(double);
  // Smaller arrays reuse the heap's pages, which is cheaper than having them mapped anew.
  constexpr std::size_t least_lazy_bytes = 1 << 20;
  const bool is_lazy = std::is_same_v<Space, Kokkos::HostSpace> && bytes >= least_lazy_bytes;
  const auto view = is_lazy ? std::make_shared<View>(
                                  Kokkos::view_alloc(Kokkos::WithoutInitializing, label), count)
                            : std::make_shared<View>(label, count);
  if (is_lazy) clear_lazily(view->data(), bytes);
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
