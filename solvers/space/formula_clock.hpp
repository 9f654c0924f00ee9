#pragma once

#include <mpi.h>

#include <vector>

#include "solvers/space/prescribed_field.hpp"

namespace bowshock {

/// Keeps prescribed fields up to date in time. All ranks make the same calls.
class FormulaClock {
 public:
  explicit FormulaClock(MPI_Comm comm) : comm_(comm) {}

  /// Sets the field for the time zero, and keeps it if it changes. Collective; throws InputError.
  void add(PrescribedField field);

  /// Forgets the fields, so that they may be added anew at other positions.
  void clear();

  /// Only launches kernels, unless a formula has no program. Values with a flaw are not written.
  void set_time(double time);

  /// Throws the InputError of the first flaw since the last check. If any field changes, it waits
  /// for the device and is collective.
  void check();

 private:
  MPI_Comm comm_;
  std::vector<PrescribedField> changing_;
  PinnedArray fault_;
  /// Evaluations since the last check, which take `changing_` in turn.
  long tickets_ = 0;
};

}  // namespace bowshock
