#pragma once

#include "kernels/per_model.hpp"

// Each sensor writes the speed of artificial viscosity that an element asks for at its corners,
// (tile, corner, lane). Vertex averages then make it continuous.

namespace bowshock {

/// Each variable's mean on the reference element, (tile, variable, lane).
inline PerModel<void(const Grid& grid, const double* field, double* means)> compute_means;

/// The default sensor works in stages, each followed by a vertex average. The first finds a level
/// from 0 to 1, any others widen the band that it covers, and the last turns it into a speed.
struct JumpSensorInput {
  /// Element means, (tile, variable, lane), followed by the ghosts'.
  Differentiated means;
  /// The stage before's output; null in the first.
  Differentiated levels;
  /// (element, side, axis): each side's outward area vector, in any one unit.
  const double* side_areas = nullptr;
  /// The distance between each element's nearest two opposite sides.
  const double* thicknesses = nullptr;
  double* output = nullptr;
  bool is_last = true;
  /// Added everywhere by the last stage.
  double background = 0.0;
  /// See ShockSettings::subsonic.
  bool in_subsonic_gas = true;
};

/// One stage. The first looks for pressure jumps between neighbouring means, where the gas is
/// compressed.
inline PerModel<void(const Grid& grid, const JumpSensorInput& input)> sense_jumps;
inline PerModel<void(const Grid& grid, const JumpSensorInput& input)> sense_jump_slopes;

struct ModalRamp {
  bool on_pressure = true;
  double center = 0.0;
  double half_width = 1.0;
};

/// LLAV's sensor (Persson and Peraire 2006): the highest modes' share of the energy.
inline PerModel<void(const Grid& grid, const ModalRamp& ramp, const double* field, double* speeds)>
    sense_modal_decay;

}  // namespace bowshock
