#include "solvers/space/formula_clock.hpp"

#include <fmt/core.h>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {

void FormulaClock::add(PrescribedField field) {
  fail_together(comm_, [&] { field.evaluate_on_host(0.0); });
  if (!field.prescription().depends_on_time()) return;
  if (changing_.empty()) fault_ = PinnedArray("bowshock::formulas::fault", 2);
  field.move_to_device();
  changing_.push_back(std::move(field));
}

void FormulaClock::clear() {
  check();
  changing_.clear();
}

void FormulaClock::set_time(double time) {
  // Nothing passes to the host unless there is a fault.
  const FaultRecord fault{fault_.for_kernel(0)};
  for (const PrescribedField& field : changing_)
    field.evaluate(time, static_cast<double>(++tickets_), fault);
}

void FormulaClock::check() {
  if (tickets_ == 0) return;
  tickets_ = 0;
  const Stopwatch watch(Phase::reduction);
  wait_for_device();
  const FaultRecord fault{fault_.on_host()};
  const double ticket = fault.ticket();
  const double time = fault.time();
  fault.clear();
  const double first = global_min(ticket > 0.0 ? ticket : HUGE_VAL, comm_);
  if (first == HUGE_VAL) return;

  const PrescribedField& field =
      changing_[static_cast<std::size_t>(first - 1.0) % changing_.size()];
  fail_together(comm_, [&] {
    if (ticket == first) field.evaluate_on_host(time);
  });
  // A GPU's functions round differently, so the host may just miss what the device has met.
  fail_together(comm_, [&] {
    if (ticket != first) return;
    throw InputError(fmt::format(
        "{}: at t = {:g} a value leaves its range by round-off. Correct the expression.",
        field.prescription().owner, time));
  });
}

}  // namespace bowshock
