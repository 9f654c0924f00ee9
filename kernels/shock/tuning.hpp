#pragma once

namespace bowshock {

/// The constants of the default shock capturing. docs/method.md has the equations that they enter.
/// A pair of them is where a smooth step begins and ends.
struct ShockTuning {
  // A jump is the difference of two neighbours' mean pressures over their sum.
  /// Smooth flow stays below this on any mesh that resolves it at all.
  static constexpr double quiet_jump = 0.06;
  /// From here on the viscosity is level, so it is the same wherever in a cell a strong shock lies.
  static constexpr double full_jump = 0.4;
  /// From here on even an expansion gets viscosity, lest it overshoot into a vacuum.
  static constexpr double extreme_jump = 0.5;

  /// An acoustic wave has more than one of this measure, a boundary layer or an expansion none.
  static constexpr double quiet_compression = 0.2;
  static constexpr double full_compression = 1.0;

  /// A shock stands still only beside gas that is about this fast.
  static constexpr double subsonic_mach_squared = 0.7;
  static constexpr double sonic_mach_squared = 1.0;
  /// The jump of total enthalpy over that of pressure per density. It is zero in steady adiabatic
  /// flow, and the wave's speed over that of sound in a weak wave that travels.
  static constexpr double standing_wave = 0.1;
  static constexpr double travelling_wave = 0.3;

  /// Each stage widens the band by about a cell, and a strong shock's tail is two long.
  static constexpr int widening_stages = 2;
  /// An element whose corners have this mean level gets the whole viscosity in the next stage.
  static constexpr double widening_level = 0.5;
  /// The band widens only into slow gas, where a stagnation point may lie ahead. Behind an oblique
  /// shock it would reach the boundary layer, and keep that from separating.
  static constexpr double slow_mach_squared = 1.0;
  static constexpr double fast_mach_squared = 4.0;
  /// Nor does it widen where the gas's own viscosity acts across a cell, as in a merged shock
  /// layer.
  static constexpr double viscous_reynolds = 20.0;
  static constexpr double inviscid_reynolds = 100.0;

  /// The viscosity's length, in spacings of the solution points, that leaves a shock free of
  /// wiggles.
  static constexpr double point_spacings = 0.7;
  /// P0 has most of what it needs in its flux.
  static constexpr double point_spacings_at_p0 = 0.3;

  /// Passes of vertex averages that spread a length over about three cells to each side, and one.
  static constexpr int wide_passes = 16;
  static constexpr int narrow_passes = 2;
  /// Where the mesh's spacing jumps, each side keeps its own within this factor.
  static constexpr double most_length_change = 1.6;
  /// Errors in a shock differ from cell to cell of an irregular mesh, and only a thicker shock
  /// keeps them small. Paved quadrilaterals have a misfit near 0.25, and split triangles near 0.45.
  static constexpr double irregular_misfit = 0.4;
  /// Long lengths shrink until they ripple the short one by no more than this share.
  static constexpr double allowed_leak = 0.0025;
};

}  // namespace bowshock
