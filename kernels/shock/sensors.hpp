#pragma once

#include "kernels/per_model.hpp"

// Each sensor writes the speed of artificial viscosity that an element asks for at its corners,
// (tile, corner, lane). Vertex averages then make it continuous.

namespace bowshock {

/// Each variable's mean on the reference element, (tile, variable, lane).
inline PerModel<void(const Grid& grid, const double* field, double* means)> compute_means;

struct JumpSensorInput {
  /// Element means, (tile, variable, lane), followed by the ghosts'.
  Differentiated means;
  /// (element, side, axis): each side's outward area vector, over the element's volume.
  const double* side_areas = nullptr;
  /// The distance between each element's nearest two opposite sides.
  const double* thicknesses = nullptr;
  double* output = nullptr;
  /// Whether each element has a level, which `sense_jumps` tells `sense_jump_slopes`.
  int* is_awake = nullptr;
  /// For `sense_strengths`.
  double* openings = nullptr;
  /// A speed that is added everywhere.
  double background = 0.0;
  /// See ShockSettings::subsonic.
  bool in_subsonic_gas = true;
};

/// The default sensor, which looks for pressure jumps between neighbouring means where the gas is
/// compressed.
inline PerModel<void(const Grid& grid, const JumpSensorInput& input)> sense_jumps;
inline PerModel<void(const Grid& grid, const JumpSensorInput& input)> sense_jump_slopes;

/// The rise of pressure over one of the viscosity's lengths, as a share of the flux of momentum.
/// Its sum across a shock does not depend on where in its cells that lies. The openings, from 0 to
/// 1, say how much of a band each element admits.
inline PerModel<void(const Grid& grid, const JumpSensorInput& input)> sense_strengths;

struct ModalRamp {
  bool on_pressure = true;
  double center = 0.0;
  double half_width = 1.0;
};

/// LLAV's sensor (Persson and Peraire 2006): the highest modes' share of the energy.
inline PerModel<void(const Grid& grid, const ModalRamp& ramp, const double* field, double* speeds)>
    sense_modal_decay;

}  // namespace bowshock
