#include <fmt/core.h>

#include "mesh/transform.hpp"
#include "verify/cases/time_accurate.hpp"
#include "verify/known_misses.hpp"
#include "verify/studies.hpp"

// Woodward and Colella, J. Comput. Phys. 54 (1984): a Mach 10 shock meets a wall at 60 degrees.

namespace bowshock::verify {
namespace {

constexpr double reflection_time = 0.2;
constexpr double wall_start = 1.0 / 6.0;

Setup reflection(int layers) {
  const auto across_shock = [](double behind, double ahead) {
    return Expression(fmt::format("x < 1/6 + (y + 20 * t) / sqrt(3) ? {} : {}", behind, ahead));
  };
  const StateExpression incident{
      across_shock(8.0, 1.4),
      {across_shock(4.125 * std::sqrt(3.0), 0.0), across_shock(-4.125, 0.0)},
      across_shock(116.5, 1.0),
      {}};
  Setup setup =
      inviscid_rectangle(incident, {3.5, 1.0, 0.0}, {7 * layers / 2, layers}, reflection_time);

  Mesh& mesh = setup.mesh;
  const int bottom = boundary_index(mesh.boundary_names, "bottom");
  const int left = boundary_index(mesh.boundary_names, "left");
  for (std::size_t side = 0; side < mesh.side_boundaries.size(); ++side) {
    const Point* nodes = mesh.element_nodes(int(side) / mesh.sides_per_element());
    const bool is_ahead_of_wall = 0.5 * (nodes[0][0] + nodes[3][0]) < wall_start;
    if (mesh.side_boundaries[side] == bottom && is_ahead_of_wall) mesh.side_boundaries[side] = left;
  }
  setup.boundary("bottom").type = "slip-wall";
  return setup;
}

/// The flow is self-similar, so the foot of the Mach stem is a normal shock of constant speed.
/// Returns the pressure just behind it over what the jump conditions give for that speed.
double stem_pressure_ratio(const Trial& trial, double cell) {
  constexpr double height = 0.01;
  const double foot = shock_position(trial, {2.4, height, 0.0}, {3.2, height, 0.0}, 4.7);
  // The gas ahead has a pressure and a speed of sound of one.
  const double mach = (foot - wall_start) / reflection_time;
  return trial.flow_at({{foot - 2.0 * cell, height, 0.0}})[0].pressure /
         ((7.0 * mach * mach - 1.0) / 6.0);
}

/// Noh, J. Comput. Phys. 72 (1987): cold gas falls on an axis at unit speed, and stops behind a
/// shock that travels out at a third of that.
void implosion(Report& report, Extent extent) {
  constexpr double time = 1.8;
  const std::string radius = "sqrt(x^2 + y^2 + 1e-12)";
  const std::string density = "(1 + t / " + radius + ")";
  const StateExpression falling{Expression(density),
                                {Expression("-x / " + radius), Expression("-y / " + radius)},
                                Expression("1e-3 * " + density + "^(5 / 3)"),
                                {}};
  report.table("implosion",
               "Noh's cylindrical implosion at P2: the shock's radius and the pressure behind it "
               "are within 5% of the exact ones.",
               {"Elements", "Steps", "Shock's radius", "Pressure at half of it"});
  for (const int cells : choose(extent, std::vector{16}, std::vector{16, 32})) {
    Setup setup = inviscid_rectangle(falling, {1.0, 1.0, 0.0}, {cells, cells}, time);
    setup.settings.gas.gamma = 5.0 / 3.0;
    for (const char* plane : {"left", "bottom"}) setup.boundary(plane).type = "symmetry";
    const Trial trial(setup);
    report.row({trial.elements(), trial.iterations(),
                within(shock_position(trial, {}, {1.0, 0.0, 0.0}, 10.0), time / 3.0, 0.05),
                within(trial.flow_at({{0.24, 0.18, 0.0}})[0].pressure, 16.0 / 3.0, 0.05)});
  }
}

}  // namespace

void double_mach(Report& report, Extent extent) {
  constexpr double height = 0.8;
  const double tolerance = choose(extent, 0.02, 0.01);
  const int layers = choose(extent, 12, 24);
  const Trial trial(reflection(layers));
  report.table(
      "double-mach",
      fmt::format(
          "Double Mach reflection at P2: the incident shock ends within {:g}% of its exact place, "
          "and the pressure behind the Mach stem is within 5% of what its speed demands.",
          100.0 * tolerance),
      {"Elements", "Steps", "Positive", "Shock at y = 0.8", "Stem pressure"});
  const double stem = stem_pressure_ratio(trial, 1.0 / layers);
  report.row(
      {trial.elements(), trial.iterations(), holds(is_positive(trial)),
       within(shock_position(trial, {2.0, height, 0.0}, {3.4, height, 0.0}, 4.7),
              wall_start + (height + 20.0 * reflection_time) / std::sqrt(3.0), tolerance),
       unless_listed(fmt::format("Mach stem on {}", trial.elements()), within(stem, 1.0, 0.05))});
  if (extent == Extent::quick) {
    report.table("double-mach-balance",
                 "The stem's pressure is no higher than without the balanced stress.",
                 {"Elements", "Stem pressure"});
    report.row({trial.elements(), unless_listed("Mach stem, balanced", at_most(stem, 1.0881))});
  }

  constexpr int pixels = 80;
  std::vector<Point> points;
  for (int j = 0; j <= pixels; ++j) {
    for (int i = 0; i <= 3 * pixels; ++i) {
      points.push_back({double(i) / pixels, double(j) / pixels, 0.0});
    }
  }
  std::vector<std::vector<double>> rows;
  for (const FlowState& state : trial.flow_at(points)) {
    rows.push_back({points[rows.size()][0], points[rows.size()][1], state.density});
  }
  report.curve("double-mach-density", "x,y,density", rows);
  implosion(report, extent);
}

}  // namespace bowshock::verify
