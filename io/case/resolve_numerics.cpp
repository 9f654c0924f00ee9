// The scheme and the solver: defaults that depend on other keys, and choices that cannot work.

#include <fmt/core.h>

#include <limits>

#include "core/basis/polynomials.hpp"
#include "io/case/keys.hpp"
#include "physics/units.hpp"

namespace bowshock::case_file {
namespace {

void resolve_scheme(Draft& draft) {
  SchemeSettings& scheme = draft.result.settings.scheme;
  if (!draft.has("scheme.flux_points")) scheme.flux_points = scheme.points;
  const int highest_order = draft.result.highest_order();
  if (highest_order > max_order) {
    draft.error("output.error_estimate", "needs a higher order than there is; lower scheme.order");
  }
  const bool has_axis =
      std::any_of(draft.boundaries.begin(), draft.boundaries.end(),
                  [](const BoundaryInput& boundary) { return boundary.settings.type == "axis"; });
  if (has_axis && scheme.points == PointSet::equidistant && highest_order >= 4) {
    draft.warning(
        "scheme.points",
        "= \"equidistant\" is unstable in time on the axis from order 4; take \"gauss-legendre\"");
  }
  const double limit = lowest_vcjh_c(highest_order);
  if (scheme.correction == Correction::custom && scheme.correction_c <= limit) {
    draft.error("scheme.correction",
                fmt::format("is {}, but at order {} the scheme is stable only for c above {:.6g}",
                            scheme.correction_c, highest_order, limit));
  }
}

void check_cfl(const Expression& cfl, int iterations, Draft& draft) {
  for (int n = 0; n <= std::min(iterations, 1000); ++n) {
    if (!positive.contains(cfl({}, 0.0, n))) {
      draft.error("solver.cfl", fmt::format("is {} at n = {}; it must stay positive and finite",
                                            cfl({}, 0.0, n), n));
      return;
    }
  }
}

void resolve_solver(Draft& draft) {
  SolverSettings& solver = draft.result.settings.solver;
  const bool is_steady = solver.mode == SolverMode::steady;
  if (!draft.has("solver.integrator") && !is_steady) solver.integrator = Integrator::ssp_rk3;
  if (!draft.has("solver.max_iterations") && (!is_steady || is_explicit(solver.integrator))) {
    solver.max_iterations = std::numeric_limits<int>::max();
  }
  if (solver.cfl) check_cfl(*solver.cfl, solver.max_iterations, draft);

  if (!is_steady) draft.result.accuracy.reset();
  if (draft.result.accuracy && draft.result.output.error_estimate == ErrorEstimate::none)
    draft.error("solver.accuracy", "needs error bars; remove output.error_estimate");
  const bool has_wall =
      std::any_of(draft.boundaries.begin(), draft.boundaries.end(),
                  [](const BoundaryInput& boundary) { return is_wall(boundary.settings.type); });
  if (draft.result.accuracy && (!has_wall || draft.is_scalar()))
    draft.error("solver.accuracy",
                "is of the loads on a gas's walls, and there are none; remove it");

  if (is_steady) {
    solver.time_step.reset();
    solver.output_interval.reset();
    if (solver.integrator == Integrator::bdf2 || solver.integrator == Integrator::esdirk3) {
      draft.error("solver.integrator", "is for runs in time; add solver.mode = \"unsteady\"");
    }
    return;
  }
  if (!draft.has("solver.end_time")) draft.error("solver.end_time", "is missing; give it in s");
  if (solver.time_step && solver.cfl) {
    draft.error("solver.time_step",
                "and solver.cfl are both given; remove one (on the command "
                "line, by --set solver.cfl= )");
  }
  if (!solver.time_step && !solver.cfl && !is_explicit(solver.integrator) &&
      solver.integrator != Integrator::esdirk3) {
    draft.error("solver.integrator", "cannot choose its own steps; give time_step or cfl");
  }
  constexpr int max_frames = 100000;
  if (solver.output_interval && solver.end_time > max_frames * *solver.output_interval) {
    draft.error("output.interval", fmt::format("would write more than {} frames", max_frames));
  }
}

void check_shock(Draft& draft) {
  const Settings& settings = draft.result.settings;
  if (settings.shock.scale < 1.0 && settings.shock.method == ShockMethod::automatic &&
      settings.physics.equations == EquationSet::navier_stokes) {
    draft.warning("shock.scale",
                  "below 1 leaves a bow shock unresolved, which can move the heat flux behind it "
                  "by several per cent; refine the mesh for a thinner shock");
  }
}

void check_slow_stream(Draft& draft) {
  const Settings& settings = draft.result.settings;
  const double stiffness = slowness(settings);
  if (stiffness > 2.0 && settings.scheme.flux == Flux::automatic &&
      is_explicit(settings.solver.integrator)) {
    draft.warning(
        "solver.integrator",
        fmt::format(
            "is explicit, and in so slow a stream the default flux makes its steps {:.0f} times "
            "shorter; take \"esdirk3\", or scheme.flux = \"roe\"",
            stiffness));
  }
}

}  // namespace

void resolve_numerics(Draft& draft) {
  if (draft.is_sound("scheme")) resolve_scheme(draft);
  if (draft.is_sound("solver")) resolve_solver(draft);
  if (draft.is_sound("shock")) check_shock(draft);
  if (draft.problems.error_count() == 0) check_slow_stream(draft);
}

}  // namespace bowshock::case_file
