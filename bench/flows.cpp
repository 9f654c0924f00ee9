#include "bench/flows.hpp"

#include <algorithm>
#include <map>

#include "core/collective.hpp"
#include "kernels/device.hpp"
#include "mesh/distribute.hpp"
#include "mesh/generate/generate_mesh.hpp"
#include "physics/units.hpp"

namespace bowshock::bench {
namespace {

Settings unit_stream(int order, double mach) {
  Settings settings;
  settings.scheme.order = order;
  settings.freestream.velocity = {mach * std::sqrt(settings.gas.gamma), 0.0, 0.0};
  settings.initial = freestream_state(settings);
  return settings;
}

/// Boundaries that `types` does not name are periodic, in consecutive pairs.
Flow make_flow(Settings settings, const std::string& shape, const ShapeOptions& options,
               const std::map<std::string, BoundaryType>& types, MPI_Comm comm) {
  ShapeOptions own = options;
  if (rank_of(comm) != 0) own.cells.assign(options.cells.size(), 4);
  Mesh mesh = generate_mesh(shape, own);
  if (rank_of(comm) != 0) mesh = {mesh.dim, mesh.degree, {}, {}, {}, mesh.boundary_names};

  std::vector<PeriodicPair> pairs;
  for (const std::string& name : mesh.boundary_names) {
    const int index = static_cast<int>(settings.boundaries.size());
    BoundarySettings& boundary = settings.boundaries.emplace_back();
    boundary.name = name;
    boundary.type = types.count(name) != 0 ? types.at(name) : BoundaryType("periodic");
    if (boundary.type == "periodic" && index % 2 == 1) pairs.emplace_back(index - 1, index);
    boundary.state = freestream_state(settings);
  }
  return {settings, distribute(mesh, pairs, comm)};
}

}  // namespace

Flow vortex_box(int dim, int order, double points, bool curved, MPI_Comm comm) {
  Settings settings = unit_stream(order, 0.3);
  settings.shock.method = ShockMethod::none;
  settings.gas.constant_viscosity = 1e-3;
  settings.initial.velocity[0] = Expression("0.3 * sin(2*pi*x) * cos(2*pi*y)");
  settings.initial.velocity[1] = Expression("-0.3 * cos(2*pi*x) * sin(2*pi*y)");
  ShapeOptions options;
  options.cells.assign(
      dim, std::max(2, static_cast<int>(std::round(std::pow(points, 1.0 / dim) / (order + 1)))));
  options.degree = curved ? 2 : 1;
  options.distortion = curved ? 0.3 : 0.0;
  return make_flow(settings, "box", options, {}, comm);
}

Flow re40_cylinder(int order, int around, MPI_Comm comm) {
  Settings settings = unit_stream(order, 0.15);
  settings.gas.constant_viscosity = settings.freestream.velocity[0] / 40.0;
  ShapeOptions options;
  options.cells = {around, around / 4};
  return make_flow(settings, "cylinder", options,
                   {{"wall", "adiabatic-wall"}, {"farfield", "far-field"}}, comm);
}

Flow bump(int order, int along, MPI_Comm comm) {
  Settings settings = unit_stream(order, 0.5);
  settings.physics.equations = EquationSet::euler;
  ShapeOptions options;
  options.cells = {along, along / 4};
  return make_flow(settings, "bump", options,
                   {{"inlet", "subsonic-inlet"},
                    {"outlet", "pressure-outlet"},
                    {"wall", "slip-wall"},
                    {"top", "slip-wall"}},
                   comm);
}

Flow blunt_body(int dim, int order, int along, MPI_Comm comm) {
  Settings settings = unit_stream(order, 8.0);
  settings.gas.constant_viscosity = settings.freestream.velocity[0] / 1e4;
  const double wall_temperature = 2.0 / settings.gas.gas_constant;
  ShapeOptions options;
  options.cells = {along, dim == 2 ? along : 2 * along};
  options.flight = {settings.gas, settings.freestream, true, wall_temperature};
  Flow flow = make_flow(settings, dim == 2 ? "blunt-cylinder" : "quarter-hemisphere", options,
                        {{"wall", "isothermal-wall"},
                         {"inflow", "supersonic-inlet"},
                         {"outflow", "supersonic-outlet"},
                         {"symmetry", "symmetry"}},
                        comm);
  for (BoundarySettings& boundary : flow.settings.boundaries) {
    if (boundary.name == "wall") boundary.numbers["temperature"] = wall_temperature;
  }
  return flow;
}

Flow entering_sphere(const GasSettings& gas, int order, int along, MPI_Comm comm) {
  Settings settings;
  settings.scheme.order = order;
  settings.freestream = {1e-3, 1e-3 * gas.gas_constant * 200.0, {5000.0, 0.0, 0.0}};
  ShapeOptions options;
  options.cells = {along, 4 * along};
  options.flight = {settings.gas, settings.freestream, true, 500.0};
  settings.gas = gas;
  settings.physics.axisymmetric = true;
  Flow flow = make_flow(settings, "sphere", options,
                        {{"wall", "isothermal-wall"},
                         {"inflow", "supersonic-inlet"},
                         {"outflow", "supersonic-outlet"},
                         {"axis", "axis"}},
                        comm);
  flow.settings.initial = freestream_state(settings);
  for (BoundarySettings& boundary : flow.settings.boundaries) {
    if (boundary.name == "wall") boundary.numbers = {{"temperature", 500.0}, {"catalysis", 1.0}};
  }
  return flow;
}

double seconds_for(const std::function<void()>& work, MPI_Comm comm) {
  MPI_Barrier(comm);
  const double start = MPI_Wtime();
  work();
  wait_for_device();
  return global_max(MPI_Wtime() - start, comm);
}

double best_seconds(const std::function<void()>& work, MPI_Comm comm, int repeats) {
  double best = seconds_for(work, comm);
  for (int i = 1; i < repeats; ++i) best = std::min(best, seconds_for(work, comm));
  return best;
}

}  // namespace bowshock::bench
