#include "core/host_threads.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace bowshock {
namespace {

int thread_count = 1;

}  // namespace

int host_threads() { return thread_count; }
void set_host_threads(int count) { thread_count = std::max(count, 1); }

void share_on_host(int count, const std::function<void(int)>& body) {
  // A few elements' work pays for starting a thread.
  constexpr int run = 4;
  std::atomic<int> next = 0;
  std::mutex guard;
  std::exception_ptr fault;
  int faulty = count;
  const auto work = [&] {
    int index = 0;
    try {
      while ((index = next.fetch_add(run)) < count) {
        for (const int end = std::min(index + run, count); index < end; ++index) body(index);
      }
    } catch (...) {
      // All lower indices have been drawn, and will still be done.
      next = count;
      const std::lock_guard lock(guard);
      if (index > faulty) return;
      faulty = index;
      fault = std::current_exception();
    }
  };

  std::vector<std::thread> others;
  try {
    for (int i = 1; i < std::min(thread_count, count / run); ++i) others.emplace_back(work);
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads will do.
  }
  work();
  for (std::thread& thread : others) thread.join();
  if (fault) std::rethrow_exception(fault);
}

void grow_on_host(std::vector<double>& values, std::size_t size) {
  values.reserve(size);
#ifdef MADV_POPULATE_WRITE
  constexpr std::size_t piece = 256 << 10;
  const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  char* start = reinterpret_cast<char*>(values.data() + values.size());
  start -= reinterpret_cast<std::uintptr_t>(start) % page;
  const std::size_t bytes = thread_count > 1 ? (size - values.size()) * sizeof(double) : 0;
  share_on_host(static_cast<int>(bytes / piece),
                [&](int i) { madvise(start + i * piece, piece, MADV_POPULATE_WRITE); });
#endif
  values.resize(size);
}

}  // namespace bowshock
