#pragma once

#include "core/discrete/shape.hpp"
#include "core/formula_program.hpp"
#include "physics/conversion.hpp"

namespace bowshock {

/// The formulas of a Prescription and their points, on the device.
struct DeviceFormulas {
  Conversion conversion;
  const Instruction* code = nullptr;
  /// Where each slot's program starts.
  Vector<int, most_slots> starts{};
  int dim = 0;
  int tiles = 0;
  /// A tile's points times its lanes.
  int width = 0;
  /// (tile, axis, point, lane)
  const double* positions = nullptr;
  /// (tile, slot, point, lane)
  double* values = nullptr;
};

/// Two numbers that tell of the first evaluation that met a flaw. Its ticket is zero until then.
struct FaultRecord {
  double* numbers;

  [[nodiscard]] BOWSHOCK_INLINE double ticket() const { return numbers[0]; }
  [[nodiscard]] BOWSHOCK_INLINE double time() const { return numbers[1]; }
  /// Threads that get here together belong to one evaluation, and so write the same.
  BOWSHOCK_INLINE void note(double new_ticket, double new_time) const {
    if (ticket() != 0.0) return;
    numbers[0] = new_ticket;
    numbers[1] = new_time;
  }
  void clear() const { numbers[0] = 0.0; }
};

/// A point with a flaw keeps its values, and `fault` notes `ticket`, which must be positive.
void evaluate_formulas(const DeviceFormulas& formulas, double time, double ticket,
                       FaultRecord fault);

}  // namespace bowshock
