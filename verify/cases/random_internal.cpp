#include <fmt/core.h>

#include "mesh/generate/block.hpp"
#include "mesh/generate/spacing.hpp"
#include "mesh/geometry.hpp"
#include "physics/channel_theory.hpp"
#include "physics/units.hpp"
#include "verify/cases/random_flows.hpp"
#include "verify/cases/supersonic.hpp"
#include "verify/exact/oblique_shock.hpp"

namespace bowshock::verify {
namespace {

double mass_flow_through(const std::string& name, const RunResult& result, const Problem& problem) {
  const std::vector<std::string>& names = problem.part.mesh.boundary_names;
  return result.boundaries.at(std::find(names.begin(), names.end(), name) - names.begin())
      .loads.mass_flow;
}

RandomFlow nozzle_at(Dice& dice, double pressure_ratio, bool separates,
                     double reynolds_share = 1.0) {
  GasSettings gas;
  gas.gamma = dice.between(1.15, 1.67);
  const bool is_round = dice.chance(0.5);
  const bool is_viscous = dice.chance(0.5) || separates;
  const double reynolds = reynolds_share * dice.scale(2e4, 1e6);
  double spread = dice.scale(1.2, is_round ? 30.0 : 6.0);
  const int order = dice.whole(1, 3);
  // A laminar layer separates where the nozzle ends wider than its pressures ask.
  const double cooling = std::pow(pressure_ratio, (gas.gamma - 1.0) / gas.gamma);
  const double mach = std::sqrt(2.0 * (cooling - 1.0) / (gas.gamma - 1.0));
  const double matched = area_ratio(gas, std::max(mach, 1.0));
  if (is_viscous) spread = separates ? dice.between(1.5, 3.0) * matched : std::min(spread, matched);

  constexpr double throat = 0.01;
  constexpr double temperature = 600.0;
  const double density = reynolds * dynamic_viscosity(gas, temperature) /
                         (throat * std::sqrt(gas.gamma * gas.gas_constant * temperature));
  const Freestream reservoir{density, density * gas.gas_constant * temperature};
  ShapeOptions grid;
  grid.cells = {30, is_viscous ? 12 : 6};
  grid.radius = throat;
  grid.outer_radius = throat * std::max(is_round ? std::sqrt(spread) : spread, 1.0);
  if (is_viscous) grid.wall_spacing_factor = 10.0 / std::sqrt(reynolds);
  Setup setup = body_flow(generate_mesh("nozzle", grid), {gas, reservoir, is_viscous, 300.0},
                          is_round, order);
  if (!is_round) setup.boundary("axis").type = "symmetry";
  BoundarySettings& inlet = setup.boundary("inlet");
  inlet.type = "subsonic-inlet";
  inlet.vectors["direction"] = {1.0, 0.0, 0.0};
  setup.boundary("outlet").type = "pressure-outlet";
  setup.boundary("outlet").numbers["pressure"] = reservoir.pressure / pressure_ratio;

  const double area = is_round ? M_PI * throat * throat : throat;
  const Freestream at_throat =
      flow_through(gas, {{2.0, 1.0, spread}, reservoir, {}, reservoir.pressure / pressure_ratio})
          .states[1];
  return {fmt::format("{} nozzle, pressures {:.3g}, areas {:.3g}, gamma {:.2f}, {}",
                      is_round ? "round" : "plane", pressure_ratio, spread, gas.gamma,
                      is_viscous ? fmt::format("Re {:.0e}", reynolds) : "inviscid"),
          setup, [=](const RunResult& result, const Problem& problem) {
            return mass_flow_through("outlet", result, problem) /
                   (at_throat.density * at_throat.velocity[0] * area);
          }};
}

RandomFlow nozzle(Dice& dice) { return nozzle_at(dice, dice.scale(1.1, 1e4), false); }

RandomFlow duct(Dice& dice) {
  const double mach = dice.between(1.5, 4.0);
  const double spread = dice.between(1.3, 2.5);
  const double place = dice.between(0.2, 0.8);
  FlightCondition flight = flight_at_mach(mach);
  flight.gas.gamma = dice.between(1.15, 1.67);
  const GasSettings& gas = flight.gas;
  const Freestream& stream = flight.freestream;
  const double entry = mach_number(flight);
  const auto width = [=](double x) { return 1.0 + (spread - 1.0) * x; };
  const Block block{{40, 4, 1},
                    [&](const GridPoint& p) {
                      return Point{p.unit(0), 0.04 * p.unit(1) * width(p.unit(0)), 0.0};
                    },
                    whole_sides({"inflow", "outflow", "symmetry", "wall"})};
  Setup setup = body_flow(assemble_blocks(2, 1, {"wall", "inflow", "outflow", "symmetry"}, {block}),
                          flight, false, dice.whole(1, 3));

  const double sonic = 1.0 / area_ratio(gas, entry);
  const double kept = shock_recovery(gas, mach_at_area_ratio(gas, width(place) / sonic, true));
  setup.boundary("outflow").type = "pressure-outlet";
  setup.boundary("outflow").numbers["pressure"] =
      expanded(gas, {1.0, kept * total_pressure(gas, stream)},
               mach_at_area_ratio(gas, spread * kept / sonic, false))
          .pressure;
  return {fmt::format("duct at Mach {:.2f}, areas {:.2f}, gamma {:.2f}, shock at {:.2f}", entry,
                      spread, gas.gamma, place),
          setup, [=](const RunResult& result, const Problem& problem) {
            // The shock's place, by the area there.
            const auto slowness = [&](double x) {
              return 1.0 - flow_at(result, problem, {x, 0.02, 0.0}).mach;
            };
            return width(find_root(slowness, 0.0, 1.0)) / width(place);
          }};
}

RandomFlow inlet(Dice& dice) {
  const double mach = dice.between(3.0, 7.0);
  const double angle = dice.between(4.0, 10.0);
  const bool is_viscous = dice.chance(0.5);
  const double reynolds = dice.scale(1e5, 5e5);
  const FlightCondition flight =
      flight_at_mach(mach, is_viscous ? std::optional(reynolds) : std::nullopt);
  ShapeOptions grid = small_grid(flight, 40, is_viscous ? 16 : 8);
  grid.angle = angle;
  const Setup setup = inlet_flow(grid, dice.whole(1, 3));
  RandomFlow flow{fmt::format("inlet at Mach {:.2f}, {:.1f} degrees, {}", mach, angle,
                              is_viscous ? fmt::format("Re {:.0e}", reynolds) : "inviscid"),
                  setup};
  if (is_viscous) return flow;
  const Freestream behind = behind_oblique_shock(flight.gas, flight.freestream, radians(angle));
  const double height = inlet_lip_share * (std::tan(wedge_shock_angle(flight, radians(angle))) -
                                           std::tan(radians(angle)));
  flow.ratio_to_theory = [=](const RunResult& result, const Problem& problem) {
    return mass_flow_through("outflow", result, problem) /
           (behind.density * behind.velocity[0] * height);
  };
  return flow;
}

RandomFlow shock_on_layer(Dice& dice) {
  const double mach = dice.between(2.0, 4.0);
  const double degrees = dice.between(1.0, 4.0);
  const double turn = radians(degrees);
  const double reynolds = dice.scale(5e4, 5e5);
  const FlightCondition flight = flight_at_mach(mach, reynolds);
  const Freestream& ahead = flight.freestream;
  const Freestream behind = behind_oblique_shock(flight.gas, ahead, -turn);
  // The shock comes in at this height, and meets the plate halfway along.
  const double entry = 0.55 * std::tan(wedge_shock_angle(flight, turn));
  Setup setup = body_flow(plate_mesh(36, 20, 1.3 * entry, 0.3 / std::sqrt(reynolds)), flight, false,
                          dice.whole(1, 3));
  const auto by_height = [&](double below, double above) {
    return Expression(fmt::format("y < {} ? {} : {}", entry, below, above));
  };
  StateExpression& state = setup.boundary("inflow").state;
  state.density = by_height(ahead.density, behind.density);
  state.pressure = by_height(ahead.pressure, behind.pressure);
  for (int d = 0; d < 2; ++d) state.velocity[d] = by_height(ahead.velocity[d], behind.velocity[d]);
  setup.boundary("top").type = "far-field";
  setup.boundary("top").state = state;
  if (dice.chance(0.5)) setup.boundary("wall").type = "adiabatic-wall";
  const double reflected = behind_oblique_shock(flight.gas, behind, turn).pressure;
  return {fmt::format("shock of {:.1f} degrees on a plate at Mach {:.2f}, Re {:.0e}", degrees, mach,
                      reynolds),
          setup, [=](const RunResult& result, const Problem& problem) {
            return flow_at(result, problem, {0.95, 0.0, 0.0}).pressure / reflected;
          }};
}

}  // namespace

RandomFlow internal_flow(int number, Dice& dice) {
  constexpr std::array kinds{nozzle, duct, inlet, shock_on_layer, nozzle};
  return kinds.at(number % kinds.size())(dice);
}

RandomFlow overexpanded_nozzle(Dice& dice, double reynolds_share) {
  return nozzle_at(dice, dice.scale(2.0, 30.0), true, reynolds_share);
}

}  // namespace bowshock::verify
