#include "verify/trial.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "core/analysis/error_estimate.hpp"
#include "core/analysis/probes.hpp"
#include "core/analysis/surface.hpp"
#include "core/collective.hpp"
#include "mesh/transform.hpp"

namespace bowshock::verify {
namespace {

int index_of(const Mesh& mesh, const std::string& name) {
  const std::vector<std::string>& names = mesh.boundary_names;
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) throw std::logic_error("the mesh has no boundary " + name);
  return static_cast<int>(found - names.begin());
}

}  // namespace

MeshPart distribute_whole(const Setup& setup) {
  return distribute(rank_of(MPI_COMM_WORLD) == 0 ? setup.mesh : empty_like(setup.mesh),
                    setup.periodic, MPI_COMM_WORLD);
}

void Setup::set_all_boundaries(BoundaryType type) {
  settings.boundaries.assign(mesh.boundary_names.size(), {});
  for (const std::string& name : mesh.boundary_names) {
    BoundarySettings& each = boundary(name);
    each.name = name;
    each.type = type;
    each.state = settings.initial;
  }
}

BoundarySettings& Setup::boundary(const std::string& name) {
  return settings.boundaries.at(index_of(mesh, name));
}

void Setup::make_periodic(const std::string& first, const std::string& second) {
  boundary(first).type = boundary(second).type = "periodic";
  periodic.emplace_back(index_of(mesh, first), index_of(mesh, second));
}

void Setup::run_until(double end_time) {
  settings.solver.mode = SolverMode::unsteady;
  settings.solver.integrator = Integrator::ssp_rk3;
  settings.solver.end_time = end_time;
  settings.solver.max_iterations = 100000;
}

Trial::Trial(Setup setup, Watcher watcher)
    : setup_(std::move(setup)),
      watcher_(std::move(watcher)),
      part_(distribute_whole(setup_)),
      simulation_(setup_.settings, part_, MPI_COMM_WORLD) {
  outcome_ = simulation_.solve(*this);
  solution_ = simulation_.solution();
}

bool Trial::on_iteration(const IterationReport& report, Simulation& simulation) {
  if (report.at_output_time) solution_ = simulation.solution();
  if (watcher_) watcher_(report, *this);
  return true;
}

Cell Trial::iterations() const {
  Cell cell(outcome_.progress.iteration);
  cell.passed = converged();
  if (!converged()) cell.text += fmt::format(", residual {:.0e} !", outcome_.residual);
  return cell;
}

VolumeIntegrals Trial::integrals() const {
  return {part_.mesh, solution_, MPI_COMM_WORLD, settings().physics.axisymmetric};
}

Norms Trial::entropy_error() const {
  return integrals().entropy_error(settings().gas, settings().freestream);
}

std::vector<Values> Trial::values_at(const std::vector<Point>& points) const {
  return Probes(part_, points, MPI_COMM_WORLD)(solution_);
}

std::vector<FlowState> Trial::flow_at(const std::vector<Point>& points) const {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  std::vector<FlowState> states;
  for (const Values& values : values_at(points)) {
    states.push_back(values.empty() ? FlowState{nan, {nan, nan, nan}, nan, nan, nan}
                                    : flow_state(settings().gas, values));
  }
  return states;
}

double Trial::drag_coefficient() { return wall_results(false).drag_coefficient.value; }

Point Trial::wall_force() { return simulation_.loads()[index_of(setup_.mesh, "wall")].force; }

std::vector<SurfacePoint> Trial::wall() { return wall_results(false).points; }

WallResults Trial::wall_results(bool with_bars) {
  const int wall = index_of(setup_.mesh, "wall");
  const BoundaryLoads loads = simulation_.loads()[wall];
  std::vector<SurfacePoint> points = simulation_.surfaces()[wall];
  const std::optional<ErrorSources> sources =
      with_bars && converged() ? simulation_.error_sources() : std::nullopt;
  if (sources) add_error_bars(*sources, wall, points);

  const auto with_bar = [&](const std::function<double(const BoundaryLoads&)>& quantity) {
    return WithBar{quantity(loads), sources ? error_bar(*sources, wall, quantity) : NAN};
  };
  const Freestream& stream = settings().freestream;
  const double push = 0.5 * stream.density * dot(stream.velocity, stream.velocity);
  const PeakHeatFlux peak = peak_heat_flux(points, MPI_COMM_WORLD);
  return {with_bar([&](const BoundaryLoads& each) { return each.force[0] / push; }),
          with_bar([](const BoundaryLoads& each) { return each.heat_rate; }),
          {peak.value, peak.error.value_or(NAN)},
          share(points)};
}

std::vector<SurfacePoint> Trial::share(const std::vector<SurfacePoint>& own) const {
  std::vector<SurfacePoint> points = gather_surface(own, part_, MPI_COMM_WORLD);
  int count = static_cast<int>(points.size());
  MPI_Bcast(&count, 1, MPI_INT, 0, MPI_COMM_WORLD);
  points.resize(count);
  MPI_Bcast(points.data(), count * int{sizeof(SurfacePoint)}, MPI_BYTE, 0, MPI_COMM_WORLD);
  return points;
}

}  // namespace bowshock::verify
