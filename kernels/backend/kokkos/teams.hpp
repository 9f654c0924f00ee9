#pragma once

#include <Kokkos_Core.hpp>
#include <cstdint>
#include <string>

#include "core/simd/annotations.hpp"
#include "kernels/backend/workspace.hpp"

#ifdef BOWSHOCK_CHECK_BOUNDS
#include "kernels/backend/kokkos/guarded.hpp"
#endif

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP)
#define BOWSHOCK_GPU
#endif

// The few ways in which kernels start and teams cooperate, on Kokkos. launch.hpp builds on them.

namespace bowshock {

using Execution = Kokkos::DefaultExecutionSpace;
using Team = Kokkos::TeamPolicy<Execution>::member_type;

namespace backend {

constexpr bool is_emulated = false;

/// Passes a functor as the kernel's argument. Constant memory would make the host wait its turn.
using LightWeight = Kokkos::Experimental::WorkItemProperty::HintLightWeight_t;
using Range = Kokkos::RangePolicy<Execution, Kokkos::IndexType<Offset>, LightWeight>;

template <class Body>
BOWSHOCK_INLINE void share_out(const Team& team, int count, const Body& body) {
  Kokkos::parallel_for(Kokkos::TeamThreadRange(team, count), body);
}

// Kokkos's fence orders all of a GPU's accesses. Acquiring and releasing one counter costs far
// less.
#if defined(__CUDA_ARCH__) && __CUDA_ARCH__ >= 700

BOWSHOCK_INLINE void await(const unsigned* counter, unsigned target) {
  unsigned seen = 0;
  do {
    asm volatile("ld.acquire.gpu.u32 %0, [%1];" : "=r"(seen) : "l"(counter) : "memory");
  } while (static_cast<int>(seen - target) < 0);
}

BOWSHOCK_INLINE void announce(const Team& team, unsigned* counter) {
  // A release also covers the writes that its thread has met at a barrier.
  team.team_barrier();
  if (team.team_rank() == 0)
    asm volatile("red.release.gpu.add.u32 [%0], 1;" : : "l"(counter) : "memory");
}

#else

BOWSHOCK_INLINE void await(const unsigned* counter, unsigned target) {
  while (static_cast<int>(*static_cast<const volatile unsigned*>(counter) - target) < 0) {
  }
  Kokkos::memory_fence();
}

BOWSHOCK_INLINE void announce(const Team& team, unsigned* counter) {
  Kokkos::memory_fence();
  team.team_barrier();
  if (team.team_rank() != 0) return;
  Kokkos::memory_fence();
  Kokkos::atomic_add(counter, 1U);
}

#endif

BOWSHOCK_INLINE void raise_to(unsigned* target, unsigned value) {
#if defined(__CUDA_ARCH__) || defined(__HIP_DEVICE_COMPILE__)
  atomicMax(target, value);
#else
  Kokkos::atomic_fetch_max(target, value);
#endif
}

#ifdef BOWSHOCK_GPU
constexpr int scratch_level = 0;
constexpr std::size_t scratch_alignment = 16;
#else
constexpr int scratch_level = 1;
constexpr std::size_t scratch_alignment = 64;
#endif

template <class Body, bool Ordered>
struct TeamFunctor {
  Body body;
  int bytes;
  Tickets tickets;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Team& team) const {
    char* memory = static_cast<char*>(team.team_scratch(int{scratch_level}).get_shmem(bytes));
    memory += -reinterpret_cast<std::uintptr_t>(memory) % scratch_alignment;
#ifdef __CUDA_ARCH__
    // Otherwise every access would ask at run time which memory it is in.
    __builtin_assume(__isShared(memory));
    memory = static_cast<char*>(__builtin_assume_aligned(memory, scratch_alignment));
#endif
    int rank = team.league_rank();
    if constexpr (Ordered) {
      // A GPU starts teams in any order, but one that holds a ticket is running for certain.
      auto* ticket = reinterpret_cast<unsigned*>(memory);
      if (team.team_rank() == 0) *ticket = Kokkos::atomic_fetch_add(tickets.counter, 1U);
      team.team_barrier();
      rank = static_cast<int>(*ticket - tickets.first);
      memory += scratch_alignment;
    }
#ifdef BOWSHOCK_CHECK_BOUNDS
    if (team.team_size() == 1) {
      const auto own = allocate_guarded(bytes - 2 * scratch_alignment);
      return body(team, rank, static_cast<double*>(own.get()));
    }
#endif
    body(team, rank, reinterpret_cast<double*>(memory));
  }
};

/// Calls body(team, rank, scratch) for each rank below `teams`. A GPU's compiler sizes the kernel's
/// registers for `Widest` threads.
template <int Widest, bool Ordered, class Body>
void run_teams(const std::string& label, int teams, int threads, Offset scratch_doubles,
               const Body& body) {
  const auto bytes = static_cast<int>(scratch_doubles * sizeof(double) + 2 * scratch_alignment);
  const TeamFunctor<Body, Ordered> functor{body, bytes,
                                           Ordered ? reserve_tickets(teams) : Tickets()};
  using Policy = Kokkos::TeamPolicy<Execution, Kokkos::LaunchBounds<Widest, 1>, LightWeight>;
  const auto policy = [&](int size) {
    return Policy(teams, size).set_scratch_size(scratch_level, Kokkos::PerTeam(bytes));
  };
#ifndef BOWSHOCK_GPU
  if (threads > 1)
    threads = std::min(threads, policy(1).team_size_max(functor, Kokkos::ParallelForTag()));
#endif
  Kokkos::parallel_for(label, policy(threads), functor);
}

template <class Kernel>
void run_each(const std::string& label, Offset count, const Kernel& kernel) {
  Kokkos::parallel_for(label, Range(0, count), kernel);
}

/// Kokkos cannot choose among the overloads of a kernel that also runs without a sum.
template <class Kernel>
struct Summand {
  Kernel kernel;

  BOWSHOCK_INLINE void operator()(Offset i, double& sum) const { kernel(i, sum); }
};

template <class Kernel>
double sum_each(const std::string& label, Offset count, const Kernel& kernel) {
  double total = 0.0;
  Kokkos::parallel_reduce(label, Range(0, count), Summand<Kernel>{kernel}, total);
  return total;
}

template <class Kernel>
double maximize_each(const std::string& label, Offset count, const Kernel& kernel) {
  double largest = 0.0;
  Kokkos::parallel_reduce(label, Range(0, count), kernel, Kokkos::Max<double>(largest));
  return largest;
}

/// Throws DeviceError if the device has refused a launch, which Kokkos does not ask it.
void check_launches();

}  // namespace backend
}  // namespace bowshock
