#pragma once

#include "core/choices.hpp"
#include "core/physics/gas.hpp"

namespace bowshock {

/// The constants of every equation set, in scaled units, as a kernel receives them.
struct Physics {
  /// One advected scalar, rather than a gas.
  bool scalar = false;
  bool viscous = false;
  bool axisymmetric = false;
  Flux flux = Flux::automatic;

  Gas gas;
  double cutoff_mach = 1.0;
  /// Artificial viscosity diffuses total enthalpy, which a steady shock keeps, instead of energy.
  bool smooth_enthalpy = true;
  /// Traces carry internal energy instead of total energy. Extrapolated total energy turns a thin,
  /// fast shear layer into pressure jumps, and those feed back into the shear until it blows up.
  bool traces_internal_energy = false;

  Vector<double, 3> advection_velocity{};
  double diffusivity = 0.0;
};

}  // namespace bowshock
