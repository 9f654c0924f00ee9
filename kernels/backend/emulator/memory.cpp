#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <cstdint>
#include <cstring>
#include <new>

#include "kernels/backend/emulator/emulator.hpp"
#include "kernels/backend/traffic.hpp"
#include "kernels/device.hpp"

// Every array has its own pages, ends where they do, and lies between two pages that fault.

namespace bowshock {
namespace emulator {
namespace {

const std::size_t page = sysconf(_SC_PAGESIZE);

struct Region {
  std::string label;
  /// Without the two guards.
  std::size_t bytes;
  /// Whether the host must keep out.
  bool on_device;
};

struct Memory {
  /// By their first page.
  std::map<char*, Region> regions;
  double device_bytes = 0.0;
  /// A protection key shuts all device memory with one instruction. Negative if there is none.
  int key = settings().uses_keys ? pkey_alloc(0, PKEY_DISABLE_ACCESS) : -1;
  /// Without one, each array opens when a kernel first faults on it. These are open now.
  std::vector<std::pair<char*, std::size_t>> opened;
  struct sigaction earlier_handler {};

  /// The region that holds `address` in its pages or its guards.
  [[nodiscard]] const std::pair<char* const, Region>* find(char* address) const {
    auto found = regions.upper_bound(address + page);
    if (found == regions.begin()) return nullptr;
    --found;
    return address < found->first + found->second.bytes + page ? &*found : nullptr;
  }
};

/// It is never destroyed, since arrays may outlive `main`.
Memory& memory() {
  static auto* const instance = new Memory();
  return *instance;
}

/// Returns the first page.
char* map_region(const Region& region) {
  void* guard = mmap(nullptr, region.bytes + 2 * page, PROT_NONE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (guard == MAP_FAILED) throw std::bad_alloc();
  char* first = static_cast<char*>(guard) + page;
  if (!region.on_device) {
    mprotect(first, region.bytes, PROT_READ | PROT_WRITE);
  } else if (memory().key >= 0) {
    pkey_mprotect(first, region.bytes, PROT_READ | PROT_WRITE, memory().key);
  }
  // Large pages take far less time to shut.
  madvise(first, region.bytes, MADV_HUGEPAGE);
  memory().regions.emplace(first, region);
  // The handler of a fault must not allocate.
  memory().opened.reserve(memory().regions.size());
  return first;
}

void handle_fault(int /*signal*/, siginfo_t* fault, void* /*context*/) {
  char* address = static_cast<char*>(fault->si_addr);
  const auto* found = memory().find(address);
  const char* kernel = running_kernel();
  if (found != nullptr && kernel == nullptr)
    refuse("the host", "touches the array ", found->second.label.c_str());
  if (found != nullptr && address >= found->first && address < found->first + found->second.bytes) {
    memory().opened.emplace_back(found->first, found->second.bytes);
    if (mprotect(found->first, found->second.bytes, PROT_READ | PROT_WRITE) == 0) return;
  }
  if (found != nullptr) refuse(kernel, "overruns the array ", found->second.label.c_str());
  if (kernel != nullptr) refuse(kernel, "touches memory that is not allocated");
  // The fault is none of the device's, and will strike again under the earlier handler.
  sigaction(SIGSEGV, &memory().earlier_handler, nullptr);
}

void transfer(void* to, const void* from, std::size_t bytes) {
  if (bytes == 0) return;
  backend::count_transfer(bytes);
  enqueue("a copy", [=] { std::memcpy(to, from, bytes); });
  wait_for_device();
}

}  // namespace

void open_device_memory(bool open) {
  if (memory().key >= 0) {
    pkey_set(memory().key, open ? 0 : PKEY_DISABLE_ACCESS);
    return;
  }
  for (const auto& [first, bytes] : memory().opened) mprotect(first, bytes, PROT_NONE);
  memory().opened.clear();
}

void catch_memory_faults() {
  struct sigaction action {};
  action.sa_sigaction = handle_fault;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGSEGV, &action, &memory().earlier_handler);
}

double allocated_device_bytes() { return memory().device_bytes; }

double* fresh_scratch(Offset doubles) {
  constexpr std::size_t room = 64 << 10;
  static char* const end = map_region({"of scratch", room, false}) + room;
  // A GPU's scratch starts on 16 bytes, so an odd count has one double to spare.
  char* first = end - (doubles + doubles % 2) * sizeof(double);
  std::memset(first, 0xff, end - first);
  return reinterpret_cast<double*>(first);
}

void refuse_host_addresses(const std::string& label, const void* arguments, std::size_t bytes) {
  for (std::size_t i = 0; i + sizeof(char*) <= bytes; i += sizeof(char*)) {
    char* word = nullptr;
    std::memcpy(&word, static_cast<const char*>(arguments) + i, sizeof(word));
    // Counts and offsets are smaller than any address of the heap or a stack, and doubles larger.
    const auto bits = reinterpret_cast<std::uintptr_t>(word);
    if (bits >> 40 == 0 || bits >> 48 != 0 || memory().find(word) != nullptr) continue;
    const bool is_mapped = msync(word - bits % page, 1, MS_ASYNC) == 0;
    if (is_mapped) refuse(label.c_str(), "is given an address of the host");
  }
}

}  // namespace emulator

namespace backend {

std::shared_ptr<void> allocate(const std::string& label, std::size_t bytes, Memory kind) {
  using emulator::memory;
  using emulator::page;
  if (bytes == 0) return nullptr;
  ++traffic().allocations;
  const bool on_device = kind == Memory::device;
  const double charge = on_device ? static_cast<double>(bytes) : 0.0;
  if (memory().device_bytes + charge > emulator::settings().memory_bytes) throw std::bad_alloc();
  const std::size_t room = (bytes + page - 1) / page * page;
  char* first = emulator::map_region({label, room, on_device});
  memory().device_bytes += charge;
  return {first + room - bytes, [=](void*) {
            // A GPU too finishes its work before it frees anything.
            emulator::run_queue();
            memory().regions.erase(first);
            memory().device_bytes -= charge;
            munmap(first - page, room + 2 * page);
          }};
}

void copy_to_device(void* to, const void* from, std::size_t bytes) {
  emulator::transfer(to, from, bytes);
}

void copy_to_host(void* to, const void* from, std::size_t bytes) {
  emulator::transfer(to, from, bytes);
}

}  // namespace backend
}  // namespace bowshock
