#include <fmt/core.h>

#include "core/analysis/probes.hpp"
#include "core/collective.hpp"
#include "mesh/generate/block.hpp"
#include "mesh/generate/spacing.hpp"
#include "mesh/geometry.hpp"
#include "physics/units.hpp"
#include "verify/cases/random_flows.hpp"
#include "verify/cases/supersonic.hpp"
#include "verify/exact/oblique_shock.hpp"
#include "verify/exact/stagnation.hpp"

namespace bowshock::verify {
namespace {

/// What every external flow draws.
struct Draw {
  FlightCondition flight;
  double mach;
  double reynolds;
  int order;
  BoundaryType wall = "slip-wall";

  Draw(Dice& dice, double drawn_mach, double viscous_share)
      : mach(drawn_mach), reynolds(dice.scale(1e2, 1e8)), order(dice.whole(1, 5)) {
    GasSettings gas;
    gas.gamma = dice.between(1.1, 1.67);
    constexpr double temperature = 220.0;
    const double speed = mach * std::sqrt(gas.gamma * gas.gas_constant * temperature);
    flight = flight_at(gas, reynolds * dynamic_viscosity(gas, temperature) / speed, temperature,
                       speed, {});
    flight.viscous = dice.chance(viscous_share);
    if (!flight.viscous) return;
    // Only a hot wall radiates much.
    constexpr std::array walls{"isothermal-wall", "adiabatic-wall", "radiative-wall"};
    wall = walls.at(dice.whole(0, mach > 1.0 ? 2 : 1));
    const double total = total_temperature(gas, flight.freestream);
    const double drawn = dice.scale(0.7 * temperature, 1.3 * total);
    if (wall == "isothermal-wall") flight.wall_temperature = drawn;
    // Its mesh is sized for a wall that is as cold as it might be.
    if (wall == "radiative-wall") flight.wall_temperature = temperature;
  }

  [[nodiscard]] RandomFlow on(const std::string& name, Setup setup) const {
    BoundarySettings& boundary = setup.boundary("wall");
    boundary.type = wall;
    if (wall != "isothermal-wall") boundary.numbers.clear();
    return {fmt::format("{} at Mach {:.3g}, gamma {:.2f}, {}{}", name, mach, flight.gas.gamma,
                        flight.viscous ? fmt::format("Re {:.0e}, ", reynolds) : "", wall->word),
            std::move(setup)};
  }
};

double peak_wall_pressure(const RunResult& result) {
  double peak = 0.0;
  for (const std::vector<SurfacePoint>& points : result.own_points) {
    for (const SurfacePoint& point : points) peak = std::max(peak, point.pressure);
  }
  return global_max(peak, MPI_COMM_WORLD);
}

RandomFlow plate(Dice& dice) {
  const Draw draw(dice, dice.scale(1e-3, 0.8), 1.0);
  const double layer = 1.0 / std::sqrt(draw.reynolds);
  Setup setup = body_flow(plate_mesh(16, 14, 1.0, dice.scale(0.1, 0.5) * layer), draw.flight, false,
                          draw.order);
  setup.boundary("inflow").type = "subsonic-inlet";
  setup.boundary("top").type = "far-field";
  setup.boundary("outflow").type = "pressure-outlet";
  RandomFlow flow = draw.on("plate", setup);
  if (draw.reynolds < 1e4 || draw.wall != "adiabatic-wall") return flow;
  const Freestream& stream = draw.flight.freestream;
  const double blasius = 0.664 * layer * stream.density * dot(stream.velocity, stream.velocity);
  flow.ratio_to_theory = [=](const RunResult& result, const Problem&) {
    return result.boundaries[0].loads.force[0] / blasius;
  };
  return flow;
}

RandomFlow bump(Dice& dice) {
  const Draw draw(dice, dice.chance(0.5) ? dice.scale(1e-3, 0.5) : dice.between(0.5, 0.85), 0.0);
  ShapeOptions grid;
  grid.cells = {24, 8};
  Setup setup = body_flow("bump", (grid.flight = draw.flight, grid), draw.order);
  setup.boundary("inlet").type = "subsonic-inlet";
  setup.boundary("top").type = "slip-wall";
  setup.boundary("outlet").type = "pressure-outlet";
  RandomFlow flow = draw.on("bump", setup);
  if (draw.mach > 0.6) return flow;
  // With no shock there is no loss, and so the stream leaves as it came.
  flow.ratio_to_theory = [=](const RunResult& result, const Problem& problem) {
    return flow_at(result, problem, {3.99, 0.5, 0.0}).mach / draw.mach;
  };
  return flow;
}

RandomFlow blunt_body(Dice& dice) {
  const Draw draw(dice, dice.scale(2.0, 40.0), 0.8);
  constexpr std::array shapes{"blunt-cylinder", "sphere", "sphere-cone"};
  const std::string shape = shapes.at(dice.whole(0, 2));
  ShapeOptions grid =
      small_grid(draw.flight, shape == "sphere" ? 8 : 16, draw.flight.viscous ? 24 : 12);
  grid.radius = 1.0;
  if (shape == "sphere-cone") grid.length = 4.0;
  grid.distortion = dice.chance(0.5) ? dice.between(0.0, 1.0) : 0.0;
  const double coarseness = dice.chance(0.25) ? dice.scale(2.0, 20.0) : 1.0;
  grid.wall_spacing_factor *= coarseness;
  RandomFlow flow = draw.on(fmt::format("{}{}{}", grid.distortion > 0.0 ? "skewed " : "",
                                        coarseness > 1.0 ? "coarse " : "", shape),
                            body_flow(shape, grid, draw.order));
  flow.is_sound = coarseness == 1.0 || !draw.flight.viscous;
  // Viscosity raises the pitot pressure once the layer fills much of the gap to the shock.
  if (draw.flight.viscous && draw.reynolds < 100.0 * draw.mach) return flow;
  const double pitot = pitot_pressure(draw.flight.gas, draw.flight.freestream);
  flow.ratio_to_theory = [=](const RunResult& result, const Problem&) {
    return peak_wall_pressure(result) / pitot;
  };
  return flow;
}

RandomFlow sharp_body(Dice& dice) {
  const Draw draw(dice, dice.scale(2.0, 40.0), 0.6);
  const bool is_cone = dice.chance(0.5);
  const double half_angle = dice.between(5.0, 15.0);
  // The poor mesh is so coarse that the shock's foot may well reach the inflow.
  const bool is_coarse = dice.chance(0.5);
  ShapeOptions grid = is_coarse ? small_grid(draw.flight, 16, draw.flight.viscous ? 20 : 10)
                                : small_grid(draw.flight, 40, 24);
  grid.angle = half_angle;
  const char* shape = is_cone ? "cone" : "wedge";
  RandomFlow flow =
      draw.on(fmt::format("{}{:.0f} degree {}", is_coarse ? "coarse " : "", *grid.angle, shape),
              body_flow(shape, grid, draw.order));
  flow.is_sound = !is_coarse;
  if (draw.flight.viscous || is_cone) return flow;
  const double angle = radians(*grid.angle);
  const double pressure =
      behind_oblique_shock(draw.flight.gas, draw.flight.freestream, angle).pressure;
  flow.ratio_to_theory = [=](const RunResult& result, const Problem& problem) {
    return flow_at(result, problem, {0.8, 0.8 * std::tan(angle), 0.0}).pressure / pressure;
  };
  return flow;
}

}  // namespace

RandomFlow external_flow(int number, Dice& dice) {
  constexpr std::array kinds{blunt_body, plate, blunt_body, sharp_body, blunt_body, bump};
  return kinds.at(number % kinds.size())(dice);
}

Mesh plate_mesh(int along, int normal, double height, double wall_cell) {
  constexpr int ahead = 3;
  std::vector<double> x{-0.05, -0.025, -0.01, 0.0};
  extend(x, 1.0, geometric_spacing(along - ahead, 0.01 * along));
  const std::vector<double> y = geometric_spacing(normal, 1.0 / normal, wall_cell / height);
  const Block block{{along, normal, 1},
                    [&](const GridPoint& p) {
                      return Point{p.between(0, x), height * p.between(1, y), 0.0};
                    },
                    [&](int side, const std::array<int, 3>& cell) -> std::string {
                      if (side == 2) return cell[0] < ahead ? "symmetry" : "wall";
                      return std::array{"inflow", "outflow", "", "top"}.at(side);
                    }};
  return assemble_blocks(2, 1, {"wall", "inflow", "top", "outflow", "symmetry"}, {block});
}

FlowState flow_at(const RunResult& result, const Problem& problem, const Point& position) {
  const GasSettings& gas = problem.settings.gas;
  return flow_state(gas,
                    Probes(problem.part, {position}, MPI_COMM_WORLD)(result.solution, gas).front());
}

}  // namespace bowshock::verify
