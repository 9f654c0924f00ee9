#include "core/error.hpp"
#include "mesh/generate/block.hpp"
#include "mesh/generate/shapes.hpp"
#include "mesh/generate/spacing.hpp"

namespace bowshock::shapes {
namespace {

Mesh plane_block(const ShapeOptions& options, std::vector<std::string> names,
                 std::vector<std::string> sides, std::function<Point(const GridPoint&)> position) {
  const Block block{
      {options.cells[0], options.cells[1], 1}, std::move(position), whole_sides(std::move(sides))};
  return assemble_blocks(2, options.degree, std::move(names), {block});
}

/// sin(pi t), exactly zero at whole numbers.
double sin_pi(double t) { return t == std::round(t) ? 0.0 : std::sin(pi * t); }

double outer_radius(const ShapeOptions& options, double radius, double default_ratio) {
  const double outer = options.outer_radius.value_or(default_ratio * radius);
  if (outer <= radius) throw InputError("the outer radius must exceed the radius");
  return outer;
}

}  // namespace

Mesh box(const ShapeOptions& options) {
  const int dim = int(options.cells.size());
  for (int d = 0; d < dim; ++d) {
    if (!(options.upper[d] > options.lower[d])) {
      throw InputError("the box's upper corner must exceed its lower one in every direction");
    }
  }
  std::vector<std::string> names{"left", "right", "bottom", "top", "back", "front"};
  names.resize(2 * options.cells.size());
  const auto position = [&](const GridPoint& point) {
    Point x{};
    for (int d = 0; d < dim; ++d) {
      // A different wave in each direction, so that no metric term vanishes.
      double wave = 0.1 * options.distortion;
      for (int e = 0; e < dim; ++e) wave *= sin_pi((e == (d + 1) % dim ? 2 : 1) * point.unit(e));
      const double u = point.unit(d) + wave;
      x[d] = (1.0 - u) * options.lower[d] + u * options.upper[d];
    }
    return x;
  };
  const Block block{
      {options.cells[0], options.cells[1], options.cells.back()}, position, whole_sides(names)};
  return assemble_blocks(dim, options.degree, names, {block});
}

Mesh bump(const ShapeOptions& options) {
  const std::vector<std::string> names{"inlet", "outlet", "wall", "top"};
  return plane_block(options, names, names, [](const GridPoint& point) {
    const double x = 4.0 * point.unit(0);
    const double floor = std::abs(x - 2.0) < 1.0 ? 0.1 + 0.1 * std::cos(pi * (x - 2.0)) : 0.0;
    return Point{x, (1.0 - point.unit(1)) * floor + point.unit(1), 0.0};
  });
}

Mesh cylinder(const ShapeOptions& options) {
  if (options.cells[0] < 3) throw InputError("an O-grid needs at least 3 cells round the body");
  const double radius = options.radius.value_or(0.5);
  const double outer = outer_radius(options, radius, 40.0);

  // The wall cells of the 128 x 32 grid are square; other counts sample the same curve.
  const double first = options.wall_spacing_factor * 2.0 * pi * radius / 128.0 / (outer - radius);
  std::vector<double> radii{radius};
  extend(radii, outer,
         geometric_spacing(options.cells[1], 1.0 / 32.0, std::min(first, 1.0 / 32.0)));
  return plane_block(
      options, {"wall", "farfield"}, {"", "", "wall", "farfield"}, [&](const GridPoint& point) {
        const double turn = point.centered(0);
        return point.between(1, radii) * Point{-sin_pi(0.5 - std::abs(turn)), sin_pi(turn), 0.0};
      });
}

Mesh annulus(const ShapeOptions& options) {
  const double inner = options.radius.value_or(1.0);
  const double outer = outer_radius(options, inner, 1.384);
  return plane_block(options, {"inner", "outer", "inlet", "outlet"},
                     {"outlet", "inlet", "inner", "outer"}, [&](const GridPoint& point) {
                       const double turn = 0.5 * point.unit(0);
                       return (inner + (outer - inner) * point.unit(1)) *
                              Point{sin_pi(turn), sin_pi(0.5 - turn), 0.0};
                     });
}

}  // namespace bowshock::shapes
