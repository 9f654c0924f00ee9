#pragma once

#include <functional>
#include <limits>
#include <string>
#include <type_traits>

#include "core/simd/annotations.hpp"
#include "kernels/backend/emulator/emulator.hpp"
#include "kernels/backend/workspace.hpp"

#define BOWSHOCK_GPU

// What kokkos/teams.hpp offers, on the emulator.

namespace bowshock {

using Team = emulator::Team;

namespace backend {

constexpr bool is_emulated = true;

template <class Body>
BOWSHOCK_INLINE void share_out(const Team& team, int count, const Body& body) {
  for (int i = team.team_rank(); i < count; i += team.team_size()) body(i);
}

using emulator::announce;
using emulator::await;

inline void raise_to(unsigned* target, unsigned value) { *target = std::max(*target, value); }

template <class Kernel>
void check_arguments([[maybe_unused]] const std::string& label, [[maybe_unused]] Kernel kernel) {
  static_assert(std::is_trivially_copyable_v<Kernel>, "a kernel reaches a GPU as plain bytes");
  static_assert(sizeof(Kernel) < 3800, "a GPU takes 4 KiB of arguments, Kokkos's own among them");
#if __has_builtin(__builtin_clear_padding)
  // Padding may hold anything, old addresses too.
  __builtin_clear_padding(&kernel);
  emulator::refuse_host_addresses(label, &kernel, sizeof(kernel));
#endif
}

template <int Widest, bool Ordered, class Body>
void run_teams(const std::string& label, int teams, int threads, Offset scratch_doubles,
               const Body& body) {
  check_arguments(label, body);
  emulator::enqueue_teams({label, teams, threads, scratch_doubles, Ordered, body});
}

template <class Kernel>
void run_each(const std::string& label, Offset count, const Kernel& kernel) {
  check_arguments(label, kernel);
  emulator::enqueue(label, [count, kernel, reversed = emulator::settings().reversed] {
    for (Offset i = 0; i < count; ++i) kernel(reversed ? count - 1 - i : i);
  });
}

template <class Kernel>
double reduce_each(const std::string& label, Offset count, const Kernel& kernel, double result) {
  check_arguments(label, kernel);
  emulator::enqueue(label, [&] {
    for (Offset i = 0; i < count; ++i) kernel(i, result);
  });
  emulator::run_queue();
  return result;
}

template <class Kernel>
double sum_each(const std::string& label, Offset count, const Kernel& kernel) {
  return reduce_each(label, count, kernel, 0.0);
}

template <class Kernel>
double maximize_each(const std::string& label, Offset count, const Kernel& kernel) {
  return reduce_each(label, count, kernel, std::numeric_limits<double>::lowest());
}

void check_launches();

}  // namespace backend
}  // namespace bowshock
