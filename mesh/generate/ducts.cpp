#include <algorithm>

#include "core/error.hpp"
#include "mesh/generate/block.hpp"
#include "mesh/generate/flow_estimates.hpp"
#include "mesh/generate/shapes.hpp"
#include "mesh/generate/spacing.hpp"

namespace bowshock::shapes {
namespace {

/// From 0 to 1, level at both ends.
double ease(double share) { return 0.5 - 0.5 * std::cos(pi * share); }

std::vector<double> reversed(std::vector<double> levels) {
  std::reverse(levels.begin(), levels.end());
  for (double& level : levels) level = 1.0 - level;
  return levels;
}

/// Thin at both ends.
std::vector<double> two_sided_spacing(int cells, double slope) {
  std::vector<double> levels{0.0};
  extend(levels, 0.5, geometric_spacing(cells / 2, slope));
  extend(levels, 1.0, reversed(geometric_spacing(cells - cells / 2, slope)));
  return levels;
}

}  // namespace

Mesh nozzle(const ShapeOptions& options) {
  const double throat = options.radius.value_or(0.01);
  const double exit = options.outer_radius.value_or(2.0 * throat);
  if (exit < throat) throw InputError("the outer radius must not be below the throat's");
  if (options.cells[0] < 2) throw InputError("this shape needs at least 2 cells along x");
  const double length = options.length.value_or(2.0 * throat + 8.0 * (exit - throat));
  const double chamber = 2.5 * throat;
  const double approach = 6.0 * throat;

  // The flow changes fastest at the throat.
  const int ahead = std::max(options.cells[0] / 3, 1);
  std::vector<double> x{-approach};
  extend(x, 0.0, reversed(geometric_spacing(ahead, 0.6)));
  const double even = 0.6 * (approach / ahead) * (options.cells[0] - ahead) / length;
  extend(x, length, geometric_spacing(options.cells[0] - ahead, std::min(even, 1.0)));
  const std::vector<double> levels =
      reversed(geometric_spacing(options.cells[1], std::min(options.wall_spacing_factor, 1.0)));
  const auto position = [&](const GridPoint& p) {
    const double along = p.between(0, x);
    const double flare = along < 0.0 ? (chamber - throat) * ease(-along / approach)
                                     : (exit - throat) * ease(along / length);
    return Point{along, p.between(1, levels) * (throat + flare), 0.0};
  };
  return assemble_blocks(2, options.degree, {"wall", "inlet", "outlet", "axis"},
                         {{{options.cells[0], options.cells[1], 1},
                           position,
                           whole_sides({"inlet", "outlet", "axis", "wall"})}});
}

Mesh inlet(const ShapeOptions& options) {
  if (!options.flight || !(mach_number(*options.flight) > 1.0))
    throw InputError("this shape needs a supersonic stream");
  if (options.cells[0] < 8 || options.cells[1] < 2)
    throw InputError("this shape needs at least 8 cells along x and 2 across");
  const FlightCondition& flight = *options.flight;
  const double length = options.length.value_or(1.0);
  const double angle = radians(options.angle.value_or(10.0));
  const double shock = wedge_shock_angle(flight, angle);
  const double rise = length * std::tan(angle);
  const double gap = length * std::tan(shock) - rise;
  const double height = inlet_lip_share * gap;

  // Three stretches: ahead of the ramp, along it, and the duct.
  const int ahead = options.cells[0] / 8;
  const int outside = options.cells[0] / 2;
  std::vector<double> x{-0.05 * length};
  extend(x, 0.0, geometric_spacing(ahead, 1.0));
  extend(x, length, geometric_spacing(outside - ahead, flight.viscous ? 0.4 : 1.0));
  extend(x, length + 8.0 * height, geometric_spacing(options.cells[0] - outside, 0.7));
  const double slope = reference_normal_cells * options.wall_spacing_factor *
                       plate_wall_spacing(flight, length, shock) / height;
  const std::vector<double> levels = two_sided_spacing(options.cells[1], std::min(slope, 1.0));
  const std::vector<double> upper =
      geometric_spacing(options.cells[1] / 2, std::clamp(slope, 0.2, 1.0));

  const auto floor = [&](double along) { return rise * std::clamp(along / length, 0.0, 1.0); };
  const Block lower{{options.cells[0], options.cells[1], 1},
                    [&](const GridPoint& p) {
                      const double along = p.between(0, x);
                      return Point{along, floor(along) + p.between(1, levels) * height, 0.0};
                    },
                    [&](int side, const std::array<int, 3>& cell) -> std::string {
                      if (side == 2) return cell[0] < ahead ? "symmetry" : "wall";
                      if (side == 3) return cell[0] < outside ? "" : "cowl";
                      return side == 0 ? "inflow" : "outflow";
                    }};
  const double room = gap + viscous_margin(flight, {0.01 * length, false}, length);
  const Block above{{outside, options.cells[1] / 2, 1},
                    [&](const GridPoint& p) {
                      const double along = p.between(0, x);
                      return Point{along, floor(along) + height + p.between(1, upper) * room, 0.0};
                    },
                    whole_sides({"inflow", "spill", "", "inflow"})};
  return assemble_blocks(2, options.degree,
                         {"wall", "cowl", "inflow", "outflow", "spill", "symmetry"},
                         {lower, above});
}

}  // namespace bowshock::shapes
