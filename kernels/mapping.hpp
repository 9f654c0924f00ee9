#pragma once

#include <algorithm>
#include <cstdint>

#include "core/discrete/shape.hpp"
#include "core/simd/dual.hpp"
#include "core/simd/vector.hpp"
#include "kernels/device.hpp"
#include "kernels/tiles.hpp"

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP)
#define BOWSHOCK_GPU
#define BOWSHOCK_KERNEL KOKKOS_INLINE_FUNCTION
#define BOWSHOCK_STAGE KOKKOS_INLINE_FUNCTION
#else
#include "core/simd/pack_places.hpp"
/// A kernel's body, with all that it calls inlined.
#define BOWSHOCK_KERNEL __attribute__((flatten))
/// A part that kernels share, compiled once.
#define BOWSHOCK_STAGE __attribute__((noinline, flatten)) inline
#endif

// All that differs between a CPU and a GPU. A team works on one tile, in stages with barriers
// between them. A stage's body is called as body(index, lane) and computes with the mapping's Real.

namespace bowshock {

using Team = Kokkos::TeamPolicy<Execution>::member_type;

/// A thread for each index and lane: the GPU's way, and with one lane the plain scalar code.
template <int Lanes>
struct ThreadMapping {
  static constexpr int lanes = Lanes;
  using Real = double;

  template <class Body>
  static BOWSHOCK_INLINE void for_each(const Team& team, int count, const Body& body) {
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, count * Lanes),
                         [&](int k) { body(k / Lanes, k % Lanes); });
  }
  static BOWSHOCK_INLINE Real load(const double* from) { return *from; }
  static BOWSHOCK_INLINE void store(double* to, Real value) { *to = value; }
  /// The lanes' places in an array, for gathering from it and scattering to it.
  struct Places {
    int place;

    BOWSHOCK_INLINE explicit Places(const int* places) : place(*places) {}
    [[nodiscard]] BOWSHOCK_INLINE Real gather(const double* from) const { return from[place]; }
    BOWSHOCK_INLINE void scatter(double* to, Real value) const { to[place] = value; }
  };
  template <class Visit>
  static BOWSHOCK_INLINE void with_places(const int* places, const Visit& visit) {
    visit(Places(places));
  }
  static BOWSHOCK_INLINE void prefetch(const void* /*from*/) {}
  /// Calls visit(lane, number) for each lane that `value` holds.
  template <class Visit>
  static BOWSHOCK_INLINE void visit_lanes(Real value, int lane, const Visit& visit) {
    visit(lane, value);
  }
};

#ifndef BOWSHOCK_GPU
/// All lanes at once in a SIMD register; the body's `lane` is always zero.
struct PackMapping {
  static constexpr int lanes = Pack::lanes;
  using Real = Pack;

  template <class Body>
  static void for_each(const Team& team, int count, const Body& body) {
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, count), [&](int i) { body(i, 0); });
  }
  static Pack load(const double* from) { return Pack::load(from); }
  static void store(double* to, Pack value) { value.store(to); }
  using Places = ScatteredLanes;
  /// Calls visit with the fastest kind of Places that fits, which pays if it is used many times.
  template <class Visit>
  static void with_places(const int* places, const Visit& visit) {
    with_pack_places(places, visit);
  }
  /// Kernels ask for the next tile while they compute, since a core has nothing else to hide memory
  /// behind.
  static void prefetch(const void* from) { __builtin_prefetch(from, 0, 2); }
  template <class Visit>
  static void visit_lanes(Pack value, int /*lane*/, const Visit& visit) {
    BOWSHOCK_UNROLL
    for (int i = 0; i < lanes; ++i) visit(i, value.lane[i]);
  }
};
#endif

#if defined(BOWSHOCK_GPU) || defined(BOWSHOCK_THREAD_MAPPING)
using DefaultMapping = ThreadMapping<4>;
constexpr bool maps_lanes_to_threads = true;
#else
using DefaultMapping = PackMapping;
constexpr bool maps_lanes_to_threads = false;
#endif

/// Only the residual is built with it, to measure what packs gain.
using OneLaneMapping = ThreadMapping<1>;

namespace detail {

constexpr std::size_t cache_line = 64;

template <class Kernel>
struct TeamLaunch {
  Kernel kernel;
  Tiles tiles;
  int level;
  std::size_t bytes;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    char* memory = static_cast<char*>(team.team_scratch(level).get_shmem(bytes));
    memory += -reinterpret_cast<std::uintptr_t>(memory) % cache_line;
    const int index = tiles.first + team.league_rank();
    kernel(team, tiles.list != nullptr ? tiles.list[index] : index,
           reinterpret_cast<double*>(memory));
  }
};

}  // namespace detail

/// Calls kernel(team, index, scratch) for each of `tiles`, with room for `scratch_doubles`.
/// `width` is the number of threads that one team could keep busy.
template <class Kernel>
void launch_teams(const std::string& label, const Tiles& tiles, Offset scratch_doubles, int width,
                  const Kernel& kernel) {
  if (tiles.count == 0) return;
  constexpr std::size_t shared_memory = 40 << 10;
  constexpr int widest_team = 256;
  const std::size_t bytes = scratch_doubles * sizeof(double) + detail::cache_line;
  const int level = !device_is_host && bytes <= shared_memory ? 0 : 1;
  const detail::TeamLaunch<Kernel> launch{kernel, tiles, level, bytes};

  using Policy = Kokkos::TeamPolicy<Execution>;
  const auto policy = [&](int threads) {
    return Policy(tiles.count, threads).set_scratch_size(level, Kokkos::PerTeam(bytes));
  };
  const int threads = maps_lanes_to_threads
                          ? std::min({width, widest_team,
                                      policy(1).team_size_max(launch, Kokkos::ParallelForTag())})
                          : 1;
  Kokkos::parallel_for(label, policy(threads), launch);
}

/// Calls kernel(index) for each index below `count`.
template <class Kernel>
void launch_each(const std::string& label, Offset count, const Kernel& kernel) {
  Kokkos::parallel_for(label, Kokkos::RangePolicy<Execution, Kokkos::IndexType<Offset>>(0, count),
                       kernel);
}

}  // namespace bowshock
