#pragma once

#include <sanitizer/asan_interface.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>

// Memory for a build that checks bounds. The address sanitizer sees every load and store, but only
// knows an array's ends if nothing else lies near them.

namespace bowshock::backend {

/// Exactly `bytes` of zeros, between margins that stop the program when touched. They are wide
/// enough for an index that is out by a whole tile.
inline std::shared_ptr<void> allocate_guarded(std::size_t bytes) {
  constexpr std::size_t alignment = 64;
  const std::size_t rounded = (bytes + alignment - 1) / alignment * alignment;
  const std::size_t margin = std::clamp<std::size_t>(rounded, alignment, 1 << 20);
  const std::size_t total = rounded + 2 * margin;
  char* block = static_cast<char*>(std::aligned_alloc(alignment, total));
  if (block == nullptr) throw std::bad_alloc();
  std::memset(block + margin, 0, bytes);
  ASAN_POISON_MEMORY_REGION(block, margin);
  ASAN_POISON_MEMORY_REGION(block + margin + bytes, total - margin - bytes);
  return {block + margin, [block](void*) { std::free(block); }};
}

}  // namespace bowshock::backend
