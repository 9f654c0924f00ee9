#include <algorithm>

#include "core/error.hpp"
#include "mesh/generate/block.hpp"
#include "mesh/generate/flow_estimates.hpp"
#include "mesh/generate/shapes.hpp"
#include "mesh/generate/spacing.hpp"

namespace bowshock::shapes {
namespace {

/// A stretch of the outline, with its share of the cells. Its normal turns from upstream towards y.
struct Arc {
  Point center;
  double radius;
  double from;
  double to;
  double cell_share;
};

Point normal_at(double turn) { return {-std::cos(turn), std::sin(turn), 0.0}; }

/// A spherical shield, a round shoulder and a spherical base, of unit radius and with no corner.
std::array<Arc, 3> outline() {
  constexpr double shield = 2.4;
  constexpr double shoulder = 0.15;
  constexpr double base = 1.1;
  const double first = std::asin((1.0 - shoulder) / (shield - shoulder));
  const double second = pi - std::asin((1.0 - shoulder) / (base - shoulder));
  const Point middle{shield, 0.0, 0.0};
  const Point rim = middle + (shield - shoulder) * normal_at(first);
  return {{{middle, shield, 0.0, first, 0.25},
           {rim, shoulder, first, second, 0.65},
           {{rim[0] + (base - shoulder) * std::cos(second), 0.0, 0.0}, base, second, pi, 1.0}}};
}

}  // namespace

Mesh capsule(const ShapeOptions& options) {
  if (!options.flight || !(mach_number(*options.flight) > 1.0))
    throw InputError("this shape needs a supersonic stream");
  if (options.cells[0] < 6) throw InputError("this shape needs at least 6 cells along the wall");
  const FlightCondition& flight = *options.flight;
  const double radius = options.radius.value_or(1.0);
  const std::array<Arc, 3> arcs = outline();
  const Nose nose{arcs[0].radius * radius, true};

  // The far field is an ellipse, well ahead of the shock and behind the wake's neck.
  const double stand_off =
      BowShock(flight, nose, 0.0).distance({-nose.radius, 0.0, 0.0}, {-1.0, 0.0, 0.0});
  const double ahead = (1.5 * stand_off + viscous_margin(flight, nose, 0.0)) / radius;
  const Point axes{0.5 * (ahead + 8.0), 4.0 + 3.0 * ahead, 0.0};
  const auto depth = [&](const Point& from, const Point& direction) {
    return find_root(
        [&](double t) {
          const Point at = from + t * direction;
          return std::hypot((at[0] + ahead) / axes[0] - 1.0, at[1] / axes[1]) - 1.0;
        },
        0.0, 2.0 * norm(axes));
  };
  const double wall_cell = reference_normal_cells * options.wall_spacing_factor *
                           stagnation_wall_spacing(flight, nose) / radius;

  std::vector<double> turns{0.0};
  for (const Arc& arc : arcs) {
    const int cells = int(std::lround(arc.cell_share * options.cells[0])) + 1 - int(turns.size());
    extend(turns, arc.to, geometric_spacing(cells, 1.0));
  }
  const auto position = [&](const GridPoint& p) {
    const double turn = p.between(0, turns);
    const Arc& arc = turn <= arcs[0].to ? arcs[0] : (turn <= arcs[1].to ? arcs[1] : arcs[2]);
    const Point direction = normal_at(turn);
    const Point wall = arc.center + arc.radius * direction;
    const double far = depth(wall, direction);
    const double slope = std::min(std::min(wall_cell, ahead) / far, 1.0);
    Point at = radius * (wall + (far * p.between(1, geometric_spacing(options.cells[1], slope))) *
                                    direction);
    if (p.index[0] == 0 || p.index[0] == p.last[0]) at[1] = 0.0;
    return at;
  };
  const auto boundary = [&](int side, const std::array<int, 3>& cell) -> std::string {
    if (side == 2) return turns[cell[0]] < 0.5 * pi ? "wall" : "base";
    return side == 3 ? "farfield" : "axis";
  };
  return assemble_blocks(2, options.degree, {"wall", "base", "farfield", "axis"},
                         {{{options.cells[0], options.cells[1], 1}, position, boundary}});
}

}  // namespace bowshock::shapes
