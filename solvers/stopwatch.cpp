#include "solvers/stopwatch.hpp"

#include <exception>

#include "kernels/backend/platform.hpp"
#include "kernels/device.hpp"

namespace bowshock {
namespace {

using Clock = std::chrono::steady_clock;

bool is_exact = false;

struct Ledger {
  std::vector<PhaseTime> phases{
      {"other"},          {"set-up"},        {"residual"},    {"J.v"},
      {"assembly"},       {"factorisation"}, {"block solve"}, {"coarse correction"},
      {"Krylov vectors"}, {"halo"},          {"reduction"}};
  Phase current = Phase::other;
  Clock::time_point since = Clock::now();

  PhaseTime& of(Phase phase) { return phases[static_cast<int>(phase)]; }

  void switch_to(Phase next) {
    if (is_exact && std::uncaught_exceptions() == 0) wait_for_device();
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
  backend::push_region(ledger().of(phase).name);
}

Stopwatch::~Stopwatch() noexcept(false) {
  backend::pop_region();
  ledger().switch_to(outer_);
}

void Stopwatch::make_exact(bool exact) { is_exact = exact; }

void Stopwatch::reset() { ledger() = Ledger(); }

std::vector<PhaseTime> Stopwatch::totals() {
  ledger().switch_to(ledger().current);
  return ledger().phases;
}

}  // namespace bowshock
