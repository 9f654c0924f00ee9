#include "solvers/stopwatch.hpp"

#include <Kokkos_Core.hpp>

namespace bowshock {
namespace {

using Clock = std::chrono::steady_clock;

struct Ledger {
  std::vector<PhaseTime> phases{
      {"other"},          {"set-up"},        {"residual"},    {"J.v"},
      {"assembly"},       {"factorisation"}, {"block solve"}, {"coarse correction"},
      {"Krylov vectors"}, {"halo"},          {"reduction"}};
  Phase current = Phase::other;
  Clock::time_point since = Clock::now();

  PhaseTime& of(Phase phase) { return phases[static_cast<int>(phase)]; }

  void switch_to(Phase next) {
    Kokkos::fence();
    const Clock::time_point now = Clock::now();
    of(current).seconds += std::chrono::duration<double>(now - since).count();
    since = now;
    current = next;
  }
};

Ledger& ledger() {
  static Ledger instance;
  return instance;
}

}  // namespace

Stopwatch::Stopwatch(Phase phase) : outer_(ledger().current) {
  ledger().switch_to(phase);
  ++ledger().of(phase).calls;
  if (Kokkos::Tools::profileLibraryLoaded()) {
    Kokkos::Profiling::pushRegion("bowshock::" + ledger().of(phase).name);
  }
}

Stopwatch::~Stopwatch() {
  if (Kokkos::Tools::profileLibraryLoaded()) Kokkos::Profiling::popRegion();
  ledger().switch_to(outer_);
}

void Stopwatch::reset() { ledger() = Ledger(); }

std::vector<PhaseTime> Stopwatch::totals() {
  ledger().switch_to(ledger().current);
  return ledger().phases;
}

}  // namespace bowshock
