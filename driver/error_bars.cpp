#include "driver/error_bars.hpp"

#include "core/analysis/surface.hpp"
#include "core/analysis/wall_jumps.hpp"
#include "core/basis/polynomials.hpp"
#include "core/collective.hpp"
#include "driver/checks/walls.hpp"
#include "io/output/coefficients.hpp"
#include "physics/real_gas/real_gas.hpp"
#include "solvers/tuning.hpp"

namespace bowshock {
namespace {

/// Empty if nothing stands in the way.
std::string obstacle_to_bars(const RunResult& result, const Problem& problem,
                             const Monitor& monitor, MPI_Comm comm) {
  const Settings& settings = problem.settings;
  if (problem.output.error_estimate == ErrorEstimate::none)
    return "output.error_estimate is \"none\"";
  if (settings.solver.mode != SolverMode::steady) return "the run is not steady";
  if (!result.converged()) return "the run did not converge";
  if (result.order == 0 && problem.highest_order() == 0)
    return "order 0 has no measure of its error; raise scheme.order";
  if (is_turbulent(settings.gas) && problem.highest_order() == 1) {
    return "order 1 misses a turbulent layer's friction by more than it can measure; raise "
           "scheme.order";
  }
  constexpr int cost_in_newton_steps = 5;
  if (!monitor.has_time_for(cost_in_newton_steps))
    return "a signal or solver.wall_time_limit left no time; a restart will give them";
  if (!is_explicit(settings.solver.integrator)) return "";
  Settings implicit = settings;
  implicit.solver.integrator = Integrator::backward_euler;
  const MemoryEstimate memory = estimate_memory(implicit, problem.part, comm);
  return memory.needed_mb <= memory.available_mb ? "" : "their linear solves do not fit in memory";
}

/// From the flux points of one order to those of the order below.
WallEffects at_order_below(WallEffects effects, int order, const Problem& problem) {
  const PointSet set = problem.settings.scheme.flux_points;
  const Matrix lower = interpolation_matrix(make_points(set, order + 1), make_points(set, order));
  for (std::vector<double>& values : effects.heat_fluxes)
    values = apply_tensor(lower, problem.part.mesh.dim - 1, values);
  return effects;
}

ErrorBars bars_of(const ErrorSources& sources, const std::vector<FaceJump>& jumps, int boundary,
                  const Problem& problem, MPI_Comm comm) {
  const auto bar = [&](const auto& quantity) {
    double of_jumps = 0.0;
    for (const FaceJump& jump : jumps) of_jumps += std::abs(quantity(jump.loads));
    return error_bar(sources, boundary, quantity) + global_sum(of_jumps, comm);
  };
  ErrorBars bars;
  bars.drag = bar([&](const BoundaryLoads& loads) { return drag_of(loads, problem.settings); });
  bars.heat_rate = bar([](const BoundaryLoads& loads) { return loads.heat_rate; });
  if (!load_coefficients({}, problem).cd) return bars;
  const auto bar_of = [&](std::optional<double> LoadCoefficients::*coefficient) {
    return bar([&](const BoundaryLoads& loads) {
      return (load_coefficients(loads, problem).*coefficient).value_or(0.0);
    });
  };
  bars.cd = bar_of(&LoadCoefficients::cd);
  bars.cl = bar_of(&LoadCoefficients::cl);
  bars.cm = bar_of(&LoadCoefficients::cm);
  return bars;
}

}  // namespace

std::optional<ErrorSources> own_error_sources(RunResult& result, const Problem& problem,
                                              Simulation& simulation, const Monitor& monitor,
                                              MPI_Comm comm) {
  const auto is_a_wall = [](const BoundaryRecord& boundary) { return boundary.peak.has_value(); };
  if (std::none_of(result.boundaries.begin(), result.boundaries.end(), is_a_wall))
    return std::nullopt;
  result.no_error_bars = obstacle_to_bars(result, problem, monitor, comm);
  if (!result.no_error_bars.empty()) return std::nullopt;
  if (result.order == 0) return ErrorSources();
  std::optional<ErrorSources> sources =
      simulation.error_sources(problem.accuracy || problem.highest_order() > result.order);
  if (sources) {
    // On a coarse mesh, a face along the stagnation line can part two different mixtures.
    sources->adds_wall_jumps = problem.fits_shock || reacts(problem.settings.gas);
    return sources;
  }
  result.no_error_bars = "their linear solves did not converge";
  result.warnings.push_back(
      {"estimate-unconverged",
       "the linear solves of the error estimate did not converge, so nothing is known of this "
       "answer's error; raise linear.max_iterations, or compare with a finer mesh"});
  return std::nullopt;
}

void add_next_order(ErrorSources& sources, RunResult& result, const Problem& problem,
                    const RunOptions& options, MPI_Comm comm) {
  Settings settings = problem.settings;
  ++settings.scheme.order;
  settings.solver.order_sequencing = false;
  // A fitted shock must not move the mesh of the solution that is written.
  std::optional<MeshPart> moving;
  const std::unique_ptr<LayeredMesh> layers =
      problem.fits_shock ? layers_of(problem, moving.emplace(problem.part), comm) : nullptr;
  Simulation simulation(settings, moving ? *moving : problem.part, comm, layers.get());
  simulation.restart(result.solution, {});
  Terminal(options.log, comm).say("\nthe next order, for the error estimate");
  Monitor monitor(problem, options, nullptr, comm);
  if (simulation.solve(monitor).status != Status::converged) {
    result.warnings.push_back({"estimate-unconverged",
                               "the next order did not converge, so the error estimate does "
                               "without it"});
    return;
  }

  WallEffects own{result.loads(), {}};
  WallEffects next{simulation.loads(), {}};
  const std::vector<std::vector<SurfacePoint>> surfaces = simulation.surfaces();
  for (int b = 0; b < static_cast<int>(own.loads.size()); ++b) {
    own.heat_fluxes.emplace_back();
    next.heat_fluxes.emplace_back();
    if (!has_surface(settings, b)) continue;
    for (const SurfacePoint& point : result.own_points[b])
      own.heat_fluxes[b].push_back(point.heat_flux);
    for (const SurfacePoint& point : surfaces[b]) next.heat_fluxes[b].push_back(point.heat_flux);
  }
  sources.adds_wall_jumps = false;
  sources.resolution.assign(1, {});
  accumulate(sources.resolution[0], EstimateTuning::safety,
             at_order_below(next, settings.scheme.order, problem));
  accumulate(sources.resolution[0], -EstimateTuning::safety, own);
  // Two orders may agree by chance, so the higher one's own error counts too.
  const std::optional<ErrorSources> of_next = simulation.error_sources(true);
  if (!of_next) {
    result.warnings.push_back({"estimate-unconverged",
                               "the linear solves of the next order did not converge, so the error "
                               "bars lack that order's own error; raise linear.max_iterations"});
    return;
  }
  sources.shocks = at_order_below(of_next->shocks, settings.scheme.order, problem);
  for (const WallEffects& source : of_next->resolution)
    sources.resolution.push_back(at_order_below(source, settings.scheme.order, problem));
}

void set_error_bars(RunResult& result, const ErrorSources& sources, const Problem& problem,
                    MPI_Comm comm) {
  if (sources.resolution.empty()) {
    result.no_error_bars = "the next order did not converge";
    return;
  }
  for (int b = 0; b < static_cast<int>(result.boundaries.size()); ++b) {
    if (!has_surface(problem.settings, b)) continue;
    BoundaryRecord& wall = result.boundaries[b];
    std::vector<SurfacePoint>& points = result.own_points[b];
    const std::vector<FaceJump> jumps =
        sources.adds_wall_jumps
            ? wall_jumps(points, problem.part, problem.settings, result.order, comm)
            : std::vector<FaceJump>();
    wall.errors = bars_of(sources, jumps, b, problem, comm);
    add_error_bars(sources, b, points);
    for (const FaceJump& jump : jumps) {
      for (std::size_t p = jump.face.first; p < jump.face.first + jump.face.count; ++p)
        points[p].heat_flux_error = points[p].heat_flux_error.value_or(0.0) + jump.heat_flux;
    }
    wall.peak = peak_heat_flux(points, comm);
    // Behind a fitted shock the other errors are so small that this one counts.
    if (problem.fits_shock && wall.peak->error)
      *wall.peak->error +=
          peak_between_points(points, problem.part, problem.settings, result.order, comm);
    wall.surface = gather_surface(points, problem.part, comm);
    // A slower stream may bring next to no heat, of which any bar is a large share.
    if (freestream_mach(problem.settings) <= 1.0) continue;
    const std::optional<std::string> doubt =
        warn_of_wide_bars(points, problem.settings.boundaries[b].name, problem.part.mesh.dim, comm);
    if (doubt) result.warnings.push_back({"heating-unresolved", *doubt});
  }
}

}  // namespace bowshock
