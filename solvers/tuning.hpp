#pragma once

#include <array>

namespace bowshock {

/// The constants that steer the solvers. None of them changes a converged steady answer.
struct SolverTuning {
  // The limiter.
  /// A far lower floor, as a share of the mean, would allow huge speeds and so tiny time steps.
  static constexpr double positivity_floor = 1e-3;
  /// A repair flattens elements that are heading for a vacuum, so its floor is generous.
  static constexpr double repair_floor = 0.3;

  // The stages of a steady solve.
  /// A thicker shock settles sooner, so an order on the way to the last one gets this scale.
  static constexpr double first_guess_viscosity = 1.5;
  /// The front of a separation crawls upstream from cell to cell, and with this scale it leaves no
  /// vacuum behind.
  static constexpr double thick_viscosity = 2.0;
  /// A shock that ignites each cell that it enters can hardly move. So there its reactions take at
  /// least as long as the gas takes to cross this many cells.
  static constexpr double first_guess_reaction_delay = 1.0;
  /// Such an order only supplies a first guess. It ends at this residual and this fall of it, or
  /// with prescribed or explicit steps when it has used this share of the iterations that are left.
  static constexpr double first_guess_residual = 1e-3;
  static constexpr double first_guess_fall = 1e-2;
  static constexpr int first_guess_budget_divisor = 3;
  /// Smooth flow behind a fitted shock needs no close guess, so both are this many times higher.
  static constexpr double fitted_first_guess_ease = 10.0;
  /// Residuals are relative to the free stream's within these bounds. The upper one keeps the
  /// viscous penalty of thin wall cells from inflating it, and the lower serves a stream that is a
  /// solution.
  static constexpr double least_reference = 1e-3;
  static constexpr double most_reference = 1.0;
  /// A stage has stalled when its residual has not fallen to this share in so many steps.
  static constexpr double marked_fall = 0.5;
  static constexpr int patience = 60;
  static constexpr int first_guess_patience = 12;
  /// A solution that was given may be further from this one than a cold start is.
  static constexpr int given_start_patience = 25;
  /// Below this residual only round-off is left, and more steps are of no use.
  static constexpr double round_off_residual = 1e-11;
  /// A stall below this residual is the flow's own, and not the start's.
  static constexpr double nearly_steady = 1e-2;
  /// LLAV's viscosity is not frozen before an order has had this many steps to grow its top modes.
  static constexpr int llav_settling_steps = 10;

  // The pseudo-time step.
  /// A start from the free stream takes steps of this CFL number without harm.
  static constexpr double first_cfl = 10.0;
  /// A new order starts from the last one's CFL number within these, since its residual jumps.
  static constexpr double least_inherited_cfl = 1.0;
  static constexpr double most_inherited_cfl = 100.0;
  /// But a flow that has met its goal with steps this long goes on with them, and with boosts. P0
  /// has no boundary layers to settle, so this holds from the order given.
  static constexpr double bold_cfl = 1e3;
  static constexpr int least_bold_order = 2;
  /// Beyond this the step is Newton's to round-off.
  static constexpr double highest_cfl = 1e12;
  /// Updates a little beyond what one step may do are absorbed by local damping, so it aims there.
  static constexpr double aimed_update_size = 3.0;
  /// The backward-Euler residual may grow so much in a step, as it does while a shock moves.
  static constexpr double allowed_growth = 1.5;
  /// One step's luck changes the CFL number by no more than these factors.
  static constexpr double hardest_cut = 0.3;
  static constexpr double boldest_rise = 10.0;
  /// The factors after a step that was rejected, cut below a half, or cut at all.
  static constexpr double after_rejection = 0.2;
  static constexpr double after_short_step = 0.5;
  static constexpr double after_shortened_step = 0.8;
  /// The line search tries these shares of the update; a shorter time step does better than less.
  static constexpr std::array<double, 4> search_lengths{1.0, 0.5, 0.25, 0.125};
  /// An update whose linear residual stays above this share points nowhere, and is not tried.
  static constexpr double useless_reduction = 0.7;
  /// Steps shrink below this only when some point is heading for a vacuum, and so call for a
  /// repair.
  static constexpr double repair_cfl = 0.05;
  static constexpr int most_repairs = 5;
  /// Below these no number of steps would arrive.
  static constexpr double hopeless_cfl = 1e-6;
  static constexpr double hopeless_caution = 1e-9;

  /// The update keeps the pressure clear of kinetic energy, but a step still may not do anything
  /// it likes to the velocity.
  static constexpr double kinetic_share = 0.1;
  /// Longer steps than these gain nothing where they fail.
  static constexpr double settled_cfl = 1e7;

  // Holding the shock sensor.
  /// A step that is cut below this length holds it for so many steps, in each of which it moves
  /// this share of the way.
  static constexpr double length_that_holds = 0.2;
  static constexpr int held_steps = 8;
  static constexpr double held_share = 0.5;

  // The boost of calm elements.
  /// It begins when the CFL number's running mean, which takes this share of each step, is so low.
  static constexpr double restless_cfl = 30.0;
  static constexpr double usual_cfl_share = 0.2;
  /// It aims at small updates, so that a boosted element never limits the common CFL number.
  static constexpr double boosted_update_size = 0.3;
  static constexpr double hardest_boost_cut = 0.01;
  /// From step to step, and from one element to the next over so many of them.
  static constexpr double boost_rise = 3.0;
  static constexpr int boost_passes = 3;

  // The blur that lets a shock cross the mesh, in cells.
  static constexpr double first_blur = 10.0;
  /// It doubles whenever a mesh has twice as many cells each way as this, so that the shock starts
  /// as thick as on the coarser mesh, and crosses the finer one in about as many steps.
  static constexpr double blurred_cells = 24.0;
  /// Once the shock is thinner than a cell it has arrived, so from here on the blur falls faster.
  static constexpr double arrived_blur = 0.2;
  static constexpr double last_blur = 0.02;
  /// Slower streams have no shocks that need to travel.
  static constexpr double blurred_mach = 0.7;
  /// The blur falls only after an easy step this long, in which the shock has had time to follow.
  static constexpr double blur_release_cfl = 100.0;
  /// Once it has arrived, a whole step with a larger update will do: P0 can be unstable by then.
  static constexpr double arrived_update_size = 2.0;
  /// Each fall of the blur is a shock to the solve, which a longer step could not absorb.
  static constexpr double highest_blurred_cfl = 1e4;

  // The linear solves.
  /// The Jacobian changes little once an easy step of this CFL number has no more than this growth.
  static constexpr double calm_growth = 0.3;
  static constexpr double calm_cfl = 1e3;
  /// GMRES need be no more exact than the linear model was, so its tolerance is this many times the
  /// square of the last step's growth, after Eisenstat and Walker (1996).
  static constexpr double forcing = 0.5;
  /// GMRES aims at this share of the goal, so that the last Newton step does not just miss it.
  static constexpr double share_of_goal = 0.3;
  /// Its tolerance stays within these: solving harder is wasted while the Jacobian still changes.
  static constexpr double loosest_tolerance = 0.1;
  static constexpr double tightest_tolerance = 1e-2;
  static constexpr double tightest_calm_tolerance = 1e-3;
  static constexpr double tightest_stage_tolerance = 3e-3;
  /// Weaker couplings than this leave the factors; see WeakCouplings. At 0.2 iterations double.
  static constexpr float weak_coupling = 0.04F;
  /// About what a new preconditioner costs, in iterations.
  static constexpr double renewal_cost = 10.0;
  /// Iterations for each factor of ten beyond which a coarse level repays its cost.
  static constexpr double slow_pace = 5.0;
  /// A solve that leaves more than this share of its residual has stalled.
  static constexpr double failed_reduction = 0.5;
  /// Far from the solution a projection can be unstable where the blocks are not, so it then rests
  /// for so many updates.
  static constexpr int coarse_rest = 3;
};

/// The constants of the error estimate; see `find_error_sources`.
struct EstimateTuning {
  /// The factor of safety that Roache (1994) gives an estimate whose order is known.
  static constexpr double safety = 1.25;

  /// An error is these multiples of a derivative, for forces and for heat.
  struct Weights {
    double force;
    double heat;
  };
  /// By the logarithm of the artificial viscosity. An error of first order equals that derivative.
  static constexpr Weights shock_weights{safety, safety};
  /// By the logarithm of BR2's penalty, and by the correction function's sigma. These are fitted to
  /// the errors of the verification studies. Any correction but DG's costs a wall's heat flux an
  /// order of accuracy, so its effect there is far larger than the error.
  static constexpr Weights penalty_weights{1.0, 0.5};
  static constexpr Weights correction_weights{4.0, 0.15};

  /// Of the finite differences in a parameter, and along the state's answer.
  static constexpr double step = 1e-2;
  static constexpr double small_share = 1e-3;
  /// The step is as good as infinite, but keeps a closed domain's system regular.
  static constexpr double cfl = 1e7;
  /// What GMRES leaves moves the heat flux at a stagnation point, by up to 3% at 1e-4.
  static constexpr double tolerance_for_heat = 2e-5;
  static constexpr double tolerance_for_forces = 1e-3;
  static constexpr double thorough_factor = 0.02;
  static constexpr double useless_reduction = 1e-2;
  /// A residual below this share of what the scheme's changes make of it is not worth a solve.
  static constexpr double negligible_remainder = 1e-4;
};

}  // namespace bowshock
