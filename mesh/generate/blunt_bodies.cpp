#include <algorithm>

#include "core/error.hpp"
#include "mesh/generate/block.hpp"
#include "mesh/generate/flow_estimates.hpp"
#include "mesh/generate/shapes.hpp"
#include "mesh/generate/spacing.hpp"

namespace bowshock::shapes {
namespace {

/// The inflow lies this much further from the wall than the expected shock.
constexpr double shock_margin = 1.4;
/// Below it Billig's fit fails and the outflow is subsonic.
constexpr double least_mach = 1.9;

const FlightCondition& supersonic_flight(const ShapeOptions& options) {
  if (!options.flight) {
    throw InputError("a blunt body's mesh is sized from the flight condition; give one");
  }
  if (!(mach_number(*options.flight) >= least_mach)) {
    throw InputError("a blunt body's mesh needs a stream of Mach 2 or more");
  }
  return *options.flight;
}

/// The region between a wall and the inflow, in one meridian. Grid lines leave the wall along its
/// normal, and those across them keep a fixed share of the layer's depth, so they follow the shock.
class ShockLayer {
 public:
  ShockLayer(const ShapeOptions& options, const Nose& nose, double far_angle)
      : flight_(supersonic_flight(options)),
        nose_(nose),
        shock_(flight_, nose, far_angle),
        distortion_(options.distortion) {
    const double wall_cell = options.wall_spacing_factor * stagnation_wall_spacing(flight_, nose);
    const double stagnation_depth = depth({-nose.radius, 0.0, 0.0}, {-1.0, 0.0, 0.0}, 0.0);
    levels_ =
        wall_layer_spacing(options.cells[1], reference_normal_cells * wall_cell / stagnation_depth);
  }

  /// The distance from the wall of a grid point whose direction 1 is the normal. The foot of its
  /// line is at `wall`, `arc` from the stagnation point, and `share` of the way to the outflow.
  [[nodiscard]] double height(const GridPoint& point, const Point& wall, const Point& normal,
                              double arc, double share) const {
    const double level = point.between(1, levels_);
    // One wave along the body, which spares the wall layer and the inflow.
    const double wave = 0.7 * distortion_ * std::cos(2.0 * pi * share);
    return (level + wave * level * level * (1.0 - level)) * depth(wall, normal, arc);
  }

  /// A grid point on the ray from the centre of the nose along the unit vector `ray`.
  [[nodiscard]] Point on_ray(const GridPoint& point, const Point& ray) const {
    const Point normal{ray[0], std::sqrt(ray[1] * ray[1] + ray[2] * ray[2]), 0.0};
    const double angle = std::atan2(normal[1], -normal[0]);
    const double radius = nose_.radius;
    return (radius + height(point, radius * normal, normal, radius * angle, angle / (0.5 * pi))) *
           ray;
  }

 private:
  [[nodiscard]] double depth(const Point& wall, const Point& normal, double arc) const {
    return shock_margin * shock_.distance(wall, normal) + viscous_margin(flight_, nose_, arc);
  }

  const FlightCondition& flight_;
  Nose nose_;
  BowShock shock_;
  double distortion_;
  std::vector<double> levels_;
};

ShockLayer round_nose(const ShapeOptions& options, bool spherical) {
  const double mach_angle = std::asin(1.0 / mach_number(supersonic_flight(options)));
  return {options, {options.radius.value_or(1.0), spherical}, mach_angle};
}

/// The direction `share` of a right angle from the upstream axis; exact at 0 and +-1.
Point meridian_ray(double share) {
  return {-std::sin(0.5 * pi * (1.0 - std::abs(share))), std::sin(0.5 * pi * share), 0.0};
}

Mesh axisymmetric_body(const ShapeOptions& options,
                       std::function<Point(const GridPoint&)> position) {
  const Block block{{options.cells[0], options.cells[1], 1},
                    std::move(position),
                    whole_sides({"axis", "outflow", "wall", "inflow"})};
  return assemble_blocks(2, options.degree, {"wall", "inflow", "outflow", "axis"}, {block});
}

/// Three blocks of an equiangular cubed sphere, in the quadrant with these signs of y and z.
void add_quadrant(const ShockLayer& layer, const ShapeOptions& options, double y, double z,
                  const std::string& cut, std::vector<Block>& blocks) {
  const int cap = (options.cells[0] + 1) / 2;
  const int skirt = options.cells[0] - cap;
  const auto slope = [](double u) { return u == 1.0 ? 1.0 : std::tan(0.25 * pi * u); };
  // One function for all three, so that the vertices they share round alike.
  const std::function<Point(const GridPoint&, const Point&)> project =
      [&layer, slope, y, z](const GridPoint& point, const Point& cube) {
        const Point ray{-slope(cube[0]), y * slope(cube[1]), z * slope(cube[2])};
        return layer.on_ray(point, normalized(ray));
      };
  const int layers = options.cells[1];
  blocks.push_back({{cap, layers, cap},
                    [project](const GridPoint& p) {
                      return project(p, {1.0, p.unit(0), p.unit(2)});
                    },
                    whole_sides({cut, "", "wall", "inflow", cut, ""})});
  blocks.push_back({{skirt, layers, cap},
                    [project](const GridPoint& p) {
                      return project(p, {p.unit(0), 1.0, p.unit(2)});
                    },
                    whole_sides({"outflow", "", "wall", "inflow", cut, ""})});
  blocks.push_back({{skirt, layers, cap},
                    [project](const GridPoint& p) {
                      return project(p, {p.unit(0), p.unit(2), 1.0});
                    },
                    whole_sides({"outflow", "", "wall", "inflow", cut, ""})});
}

Mesh cubed_hemisphere(const ShapeOptions& options, int quadrants) {
  if (options.cells[0] < 2)
    throw InputError("a hemisphere needs at least 2 cells from nose to rim");
  const ShockLayer layer = round_nose(options, true);
  std::vector<Block> blocks;
  for (int q = 0; q < quadrants; ++q) {
    add_quadrant(layer, options, q % 2 == 0 ? 1.0 : -1.0, q < 2 ? 1.0 : -1.0,
                 quadrants == 1 ? "symmetry" : "", blocks);
  }
  return assemble_blocks(3, options.degree, {"wall", "inflow", "outflow"}, blocks);
}

}  // namespace

Mesh blunt_cylinder(const ShapeOptions& options) {
  const ShockLayer layer = round_nose(options, false);
  const Block block{
      {options.cells[0], options.cells[1], 1},
      [&](const GridPoint& p) { return layer.on_ray(p, meridian_ray(p.centered(0))); },
      whole_sides({"outflow", "outflow", "wall", "inflow"})};
  return assemble_blocks(2, options.degree, {"wall", "inflow", "outflow"}, {block});
}

Mesh sphere(const ShapeOptions& options) {
  const ShockLayer layer = round_nose(options, true);
  return axisymmetric_body(
      options, [&](const GridPoint& p) { return layer.on_ray(p, meridian_ray(p.unit(0))); });
}

Mesh sphere_cone(const ShapeOptions& options) {
  const double radius = options.radius.value_or(1e-3);
  const double half_angle = radians(options.angle.value_or(25.0));
  const double nose_arc = radius * (0.5 * pi - half_angle);
  const double flank =
      (options.length.value_or(90.0 * radius) - radius * (1.0 - std::sin(half_angle))) /
      std::cos(half_angle);
  if (flank <= 0.0) throw InputError("the sphere-cone ends within its nose; raise the length");
  const int cells = options.cells[0];
  if (cells < 2) throw InputError("a sphere-cone needs at least 2 cells along the wall");

  // The curvature jumps at a vertex. The nose has even cells, and those on the flank grow from
  // them.
  const double nose_share = std::max(0.25, nose_arc / (nose_arc + flank));
  const int nose_cells = std::clamp(int(std::lround(nose_share * cells)), 1, cells - 1);
  const int flank_cells = cells - nose_cells;
  std::vector<double> arcs{0.0};
  extend(arcs, nose_arc, geometric_spacing(nose_cells, 1.0));
  extend(arcs, nose_arc + flank,
         geometric_spacing(flank_cells, (nose_arc / nose_cells) / (flank / flank_cells)));

  const ShockLayer layer(options, {radius, true},
                         cone_shock_angle(supersonic_flight(options), half_angle));
  return axisymmetric_body(options, [&](const GridPoint& point) {
    const double arc = point.between(0, arcs);
    const Point normal = meridian_ray(std::min(arc, nose_arc) / (0.5 * pi * radius));
    const Point tangent{normal[1], -normal[0], 0.0};
    const Point wall = radius * normal + std::max(arc - nose_arc, 0.0) * tangent;
    return wall + layer.height(point, wall, normal, arc, point.unit(0)) * normal;
  });
}

Mesh hemisphere(const ShapeOptions& options) { return cubed_hemisphere(options, 4); }
Mesh quarter_hemisphere(const ShapeOptions& options) { return cubed_hemisphere(options, 1); }

}  // namespace bowshock::shapes
