#pragma once

#include <algorithm>

#ifdef BOWSHOCK_EMULATED_GPU
#include "kernels/backend/emulator/teams.hpp"
#else
#include "kernels/backend/kokkos/teams.hpp"
#endif
#include "kernels/backend/traffic.hpp"
#include "kernels/tiles.hpp"

#if defined(BOWSHOCK_CHECK_BOUNDS)
#define BOWSHOCK_KERNEL
#define BOWSHOCK_STAGE inline
#elif defined(BOWSHOCK_GPU)
#define BOWSHOCK_KERNEL KOKKOS_FORCEINLINE_FUNCTION
#define BOWSHOCK_STAGE KOKKOS_INLINE_FUNCTION
#else
/// A kernel's body, with all that it calls inlined.
#define BOWSHOCK_KERNEL __attribute__((flatten))
/// A part that kernels share, compiled once.
#define BOWSHOCK_STAGE __attribute__((noinline, flatten)) inline
#endif

#if defined(BOWSHOCK_GPU) && !defined(BOWSHOCK_THREAD_MAPPING)
#define BOWSHOCK_THREAD_MAPPING
#endif

// Every kernel starts through this file. A team's kernel is called as kernel(team, index, scratch),
// and `width` is the number of threads that it could keep busy.

namespace bowshock {

#ifdef BOWSHOCK_GPU
constexpr bool device_is_host = false;
#else
constexpr bool device_is_host = true;
#endif

#ifdef BOWSHOCK_THREAD_MAPPING
constexpr bool maps_lanes_to_threads = true;
#else
constexpr bool maps_lanes_to_threads = false;
#endif

/// A GPU's team has 64 Ki registers, so these leave each thread 255, 128 and 64.
constexpr int widest_team = 256;
constexpr int widest_lean_team = 512;
constexpr int widest_light_team = 1024;

/// Whole warps, up to `widest`.
constexpr int team_threads(int width, int widest) {
  constexpr int warp = 32;
  return maps_lanes_to_threads ? std::min((width + warp - 1) / warp * warp, widest) : 1;
}

/// Kokkos gives a team 48 KiB, and keeps a double for each thread and a little more for itself.
constexpr Offset shared_bytes(Offset scratch_doubles, int threads) {
  return (scratch_doubles + threads + 16) * Offset{sizeof(double)};
}
constexpr bool fits_shared_memory(Offset scratch_doubles, int threads) {
  return shared_bytes(scratch_doubles, threads) <= 48 << 10;
}

/// Calls body(index) for each index below `count`, on one of the team's threads. An index goes to
/// the same thread whenever the count is the same.
template <class Body>
BOWSHOCK_INLINE void for_range(const Team& team, int count, const Body& body) {
  if constexpr (maps_lanes_to_threads) {
    backend::share_out(team, count, body);
  } else {
    for (int i = 0; i < count; ++i) body(i);
  }
}

namespace detail {

template <class Kernel>
struct TileTeams {
  Kernel kernel;
  Tiles tiles;

  BOWSHOCK_INLINE void operator()(const Team& team, int rank, double* scratch) const {
    kernel(team, tiles[rank], scratch);
  }
};

/// With `global` scratch there are few teams, and each takes one tile after another.
template <class Kernel>
struct RoamingTeams {
  Kernel kernel;
  Tiles tiles;
  int teams;
  double* global;
  Offset doubles;

  BOWSHOCK_INLINE void operator()(const Team& team, int rank, double* shared) const {
    double* scratch = global != nullptr ? global + rank * doubles : shared;
    for (int i = rank; i < tiles.count; i += teams) {
      if (i != rank) team.team_barrier();
      kernel(team, tiles[i], scratch);
    }
  }
};

/// Puts a launch's sizes into its kernel's name, where ci/kernel_resources.py reads them.
template <int Threads, int SharedBytes, class Kernel>
struct SizedKernel {
  Kernel kernel;

  BOWSHOCK_INLINE void operator()(const Team& team, int tile, double* scratch) const {
    kernel(team, tile, scratch);
#ifdef __CUDA_ARCH__
    // Kokkos gives each team a block, but wraps it in a loop over teams. Unless the thread ends
    // here, the compiler fills up to 30 registers with that loop's invariants.
    if (static_cast<int>(gridDim.x) != team.league_size()) __trap();
    asm volatile("exit;");
    __builtin_unreachable();
#endif
  }
};

template <bool Ordered, int Widest = widest_lean_team, class Kernel>
void launch_lean(const std::string& label, const Tiles& tiles, Offset scratch_doubles, int width,
                 const Kernel& kernel) {
  if (tiles.count == 0) return;
  traffic().count_launch(label);
  const int threads = team_threads(width, Widest);
  if (!device_is_host && !fits_shared_memory(scratch_doubles, threads))
    throw std::logic_error(label + " does not fit in shared memory");
  backend::run_teams<Widest, Ordered>(label, tiles.count, threads, scratch_doubles,
                                      TileTeams<Kernel>{kernel, tiles});
}

template <class Reduce>
double launch_reduction(const std::string& label, Offset count, const Reduce& reduce) {
  if (count == 0) return 0.0;
  traffic().count_launch(label);
  ++traffic().waits;
  backend::count_transfer(sizeof(double));
  const double result = reduce();
  backend::check_launches();
  return result;
}

}  // namespace detail

/// A team for each of `tiles`, with any amount of scratch and of registers.
template <class Kernel>
void launch_teams(const std::string& label, const Tiles& tiles, Offset scratch_doubles, int width,
                  const Kernel& kernel) {
  if constexpr (device_is_host) {
    detail::launch_lean<false>(label, tiles, scratch_doubles, width, kernel);
  } else if (tiles.count > 0) {
    traffic().count_launch(label);
    const int threads = team_threads(width, widest_team);
    const bool fits = fits_shared_memory(scratch_doubles, threads);
    const int teams = fits ? tiles.count : backend::roaming_teams(tiles.count, scratch_doubles);
    double* global = fits ? nullptr : backend::global_scratch(teams * scratch_doubles);
    backend::run_teams<widest_team, false>(
        label, teams, threads, fits ? scratch_doubles : 0,
        detail::RoamingTeams<Kernel>{kernel, tiles, teams, global, scratch_doubles});
  }
}

/// The same for a kernel that is fast on a GPU: its scratch is known to lie in shared memory, and
/// it has at most 128 registers.
template <class Kernel>
void launch_lean_teams(const std::string& label, const Tiles& tiles, Offset scratch_doubles,
                       int width, const Kernel& kernel) {
  detail::launch_lean<false>(label, tiles, scratch_doubles, width, kernel);
}

/// Lean teams if their scratch fits in shared memory, and otherwise general ones.
template <class Kernel>
void launch_lean_teams_if_fit(const std::string& label, const Tiles& tiles, Offset scratch_doubles,
                              int width, const Kernel& kernel) {
  if (fits_shared_memory(scratch_doubles, team_threads(width, widest_lean_team))) {
    launch_lean_teams(label, tiles, scratch_doubles, width, kernel);
  } else {
    launch_teams(label, tiles, scratch_doubles, width, kernel);
  }
}

/// Lean teams of exactly `Threads` threads, on a GPU only.
template <int Threads, int ScratchDoubles, class Kernel>
void launch_sized_teams(const std::string& label, const Tiles& tiles, const Kernel& kernel) {
  static_assert(Threads <= widest_lean_team);
  static_assert(fits_shared_memory(ScratchDoubles, Threads));
  using Sized = detail::SizedKernel<Threads, shared_bytes(ScratchDoubles, Threads), Kernel>;
  if (tiles.count == 0) return;
  traffic().count_launch(label);
  backend::run_teams<widest_lean_team, false>(label, tiles.count, Threads, ScratchDoubles,
                                              detail::TileTeams<Sized>{{kernel}, tiles});
}

/// Lean teams that start in the order of their indices, so that one may `await` earlier ones. That
/// makes one launch of a chain of dependent steps. A team that awaits must not overwrite its own
/// input, since the emulator may run it twice.
template <int Widest = widest_lean_team, class Kernel>
void launch_ordered_teams(const std::string& label, int count, Offset scratch_doubles, int width,
                          const Kernel& kernel) {
  detail::launch_lean<true, Widest>(label, {0, count}, scratch_doubles, width, kernel);
}

/// announce(team, counter) adds one to a counter once the team's writes can be seen, and
/// await(counter, target) holds a thread until then. Counters run on from launch to launch, and
/// may wrap round.
using backend::announce;
using backend::await;

/// raise_to(target, value) raises a number in a team's scratch, whatever other threads do to it.
using backend::raise_to;

/// Reads what another team has written during this launch, past any cache that may be stale.
template <class T>
BOWSHOCK_INLINE T load_fresh(const T* from) {
  return *static_cast<const volatile T*>(from);
}

/// Calls kernel(index) for each index below `count`.
template <class Kernel>
void launch_each(const std::string& label, Offset count, const Kernel& kernel) {
  if (count == 0) return;
  traffic().count_launch(label);
  backend::run_each(label, count, kernel);
}

/// The same where kernel(index, sum) adds to a sum, for which the host waits.
template <class Kernel>
double launch_sum(const std::string& label, Offset count, const Kernel& kernel) {
  return detail::launch_reduction(label, count,
                                  [&] { return backend::sum_each(label, count, kernel); });
}

/// The same where kernel(index, largest) raises a maximum.
template <class Kernel>
double launch_maximum(const std::string& label, Offset count, const Kernel& kernel) {
  return detail::launch_reduction(label, count,
                                  [&] { return backend::maximize_each(label, count, kernel); });
}

}  // namespace bowshock
