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

  // The band about strong shocks.
  /// An element counts in full from this level on, so that a shock's edges are not cut off.
  static constexpr double band_level = 0.25;
  /// The share of the total enthalpy that is in the motion along the shock. A band serves a
  /// stagnation point; behind an oblique shock it would keep a boundary layer from separating.
  static constexpr double normal_shock = 0.2;
  static constexpr double oblique_shock = 0.5;
  /// The strength is blurred into a bell of this standard deviation, in the viscosity's lengths. A
  /// narrower one leaves the ripples that the cells give it.
  static constexpr double bell_width = 2.5;
  /// No single shock's bell is this high, so the distance that is read off it has no corner.
  static constexpr double bell_ceiling = 1.25;
  /// In standard deviations: the band is whole over all that the sensor sees, and then fades.
  static constexpr double whole_band = 1.6;
  static constexpr double band_reach = 2.9;
  /// Among round cells it ends this many of them from a wall, clear of the wall's layers, and takes
  /// this many to fade.
  static constexpr double wall_gap = 1.0;
  static constexpr double wall_fade = 1.7;
  /// A Newton step moves the band at least this share of the way.
  static constexpr double least_band_share = 0.2;
  /// It keeps out of cells across which the gas's own viscosity acts, as in a merged shock layer.
  static constexpr double viscous_reynolds = 20.0;
  static constexpr double inviscid_reynolds = 100.0;

  /// The viscosity's length, in spacings of the solution points, that leaves a shock free of
  /// wiggles.
  static constexpr double point_spacings = 0.7;
  /// P0 has most of what it needs in its flux.
  static constexpr double point_spacings_at_p0 = 0.3;

  /// Passes of vertex averages that spread a length over about three cells to each side. Without
  /// them, a jump in the spacing of split triangles costs 7% of the heat flux.
  static constexpr int wide_passes = 16;
  /// Errors in a shock differ from cell to cell of an irregular mesh, and only a thicker shock
  /// keeps them small. Paved quadrilaterals have a misfit near 0.25, and split triangles near 0.45.
  static constexpr double irregular_misfit = 0.4;
  /// Long lengths shrink until they ripple the short one by no more than this share. Without that,
  /// the heat flux dips by up to 5% on an axis.
  static constexpr double allowed_leak = 0.0025;

  /// Under a band, cells that are about as long as wide get their longest length, blurred so widely
  /// that it hardly changes across a stagnation region.
  static constexpr double even_width = 10.0;
  /// That applies to cells of these aspect ratios, among others whose mean of its inverse fourth
  /// power is this high.
  static constexpr double round_aspect = 2.5;
  static constexpr double slender_aspect = 5.0;
  static constexpr double few_round_cells = 0.02;
  static constexpr double many_round_cells = 0.1;

  /// The Gaussian filter slows down in cells so small that they would need more than this rate.
  static constexpr double highest_filter_rate = 60.0;
  /// Its series leaves out a ten-thousandth with this many terms for each root of its exponent.
  static constexpr double filter_terms = 3.9;
};

}  // namespace bowshock
