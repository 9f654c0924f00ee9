#pragma once

#include "kernels/grid.hpp"

// Each sensor writes the speed of artificial viscosity that an element asks for at its corners,
// (tile, corner, lane). Vertex averages then make it continuous.

namespace bowshock {

struct JumpSensorInput {
  /// Element means, (tile, variable, lane), followed by the ghosts'.
  Differentiated means;
  /// (element, side, axis): each side's outward area vector, in any one unit.
  const double* side_areas = nullptr;
  double* speeds = nullptr;
  /// Added everywhere.
  double background = 0.0;
  /// A steady flow has shocks only beside supersonic gas.
  bool needs_supersonic = false;
};

/// The default sensor: pressure jumps between neighbouring means, where the gas is compressed.
void sense_jumps(const Grid& grid, const JumpSensorInput& input);
void sense_jump_slopes(const Grid& grid, const JumpSensorInput& input);

struct ModalRamp {
  bool on_pressure = true;
  double center = 0.0;
  double half_width = 1.0;
};

/// LLAV's sensor (Persson and Peraire 2006): the highest modes' share of the energy.
void sense_modal_decay(const Grid& grid, const ModalRamp& ramp, const double* field,
                       double* speeds);

}  // namespace bowshock
