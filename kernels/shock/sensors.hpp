#pragma once

#include "kernels/grid.hpp"

// Each sensor writes the speed of artificial viscosity that an element asks for at its corners,
// (tile, corner, lane). Vertex averages then make it continuous.

namespace bowshock {

/// Each variable's mean on the reference element, (tile, variable, lane).
void compute_means(const Grid& grid, const double* field, double* means);

/// The default sensor works in stages, each followed by a vertex average. The first finds a level
/// from 0 to 1, any others widen the band that it covers, and the last turns it into a speed.
struct JumpSensorInput {
  /// Element means, (tile, variable, lane), followed by the ghosts'.
  Differentiated means;
  /// The stage before's output; null in the first.
  Differentiated levels;
  /// (element, side, axis): each side's outward area vector, in any one unit.
  const double* side_areas = nullptr;
  /// Each element's least.
  const double* thicknesses = nullptr;
  double* output = nullptr;
  bool is_last = true;
  /// Added everywhere by the last stage.
  double background = 0.0;
  /// A steady flow has shocks only beside supersonic gas.
  bool needs_supersonic = false;
};

/// One stage. The first looks for pressure jumps between neighbouring means, where the gas is
/// compressed.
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
