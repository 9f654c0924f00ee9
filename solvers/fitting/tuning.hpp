#pragma once

#include <cstddef>

namespace bowshock {

/// The constants of a fitted shock. Only the first two touch the converged answer, and by no more
/// than the scheme's own error.
struct FitTuning {
  /// The test functions lean upstream by this share of half a spacing of the nodes. Where the gas
  /// along the shock is slower than this Mach number, that fades.
  static constexpr double upwinding = 0.6;
  static constexpr double upwinding_mach = 0.5;

  // The ThinLayer that stands for the flow in the corrections. Linear theory gives the form of
  // each term, and these factors took the fewest steps on cylinders, spheres, capsules and cones.
  /// The mass flux that a shock's motion lets in, over its speed times the jump of density.
  static constexpr double gain = 0.4;
  /// A bulge decays at this multiple of the rate at which the gas crosses the layer.
  static constexpr double decay = 1.5;
  /// Sound answers a bulge with this multiple of its wave number, between a share of the layer's
  /// depth and a share of the spacing of the nodes.
  static constexpr double sound = 1.5;
  static constexpr double widest_reach = 0.7;
  static constexpr double finest_reach = 0.15;
  static constexpr double least_reach_ratio = 1.5;
  /// The shock's pseudo-time step over that of the gas beside it. It is less still below this
  /// CFL number.
  static constexpr double time_share = 1.0 / 3.0;
  static constexpr double lagging_cfl = 100.0;

  // The moves.
  static constexpr std::size_t remembered_moves = 30;
  /// Earlier moves predict nothing after a correction of this share of a line, or while the steps
  /// are too short for the flow to answer.
  static constexpr double linear_share = 0.2;
  static constexpr double answering_cfl = 300.0;
  /// No line changes by more than this share in one move.
  static constexpr double boldest_move = 0.3;
  /// A move that would fold an element is halved up to so many times.
  static constexpr int most_halvings = 4;
};

}  // namespace bowshock
