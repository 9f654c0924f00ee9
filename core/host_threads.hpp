#pragma once

#include <algorithm>
#include <functional>
#include <vector>

// A rank that drives a GPU has cores to spare, and set-up would keep the GPU waiting. A CPU's ranks
// fill the cores themselves, so they keep to one thread.

namespace bowshock {

int host_threads();
void set_host_threads(int count);

/// Calls body(index) for each index below `count`, in any order and perhaps on several threads. It
/// must not call MPI or touch the device. If some throw, so does this, as the lowest index did.
void share_on_host(int count, const std::function<void(int)>& body);

/// Shares out make(index) likewise, and then calls use(made) for each index in turn.
template <class Make, class Use>
void make_on_host(int count, const Make& make, const Use& use) {
  const int at_once = host_threads() == 1 ? 1 : 32 * host_threads();
  std::vector<decltype(make(0))> made(std::min(at_once, count));
  for (int first = 0; first < count; first += at_once) {
    const int now = std::min(at_once, count - first);
    share_on_host(now, [&](int i) { made[i] = make(first + i); });
    for (int i = 0; i < now; ++i) use(made[i]);
  }
}

/// Appends zeros to a large array. Its new pages cost more than its zeros, so threads share those.
void grow_on_host(std::vector<double>& values, std::size_t size);

}  // namespace bowshock
