#include "verify/cases/ellipsoids.hpp"

#include <fmt/format.h>

#include "mesh/generate/flow_estimates.hpp"
#include "mesh/geometry.hpp"
#include "verify/cases/gmsh.hpp"

namespace bowshock::verify {
namespace {

constexpr int edge_cells = 12;
constexpr int outer_cells = 9;

Point times(const Point& a, const Point& b) { return {a[0] * b[0], a[1] * b[1], a[2] * b[2]}; }

/// Gmsh 4.8 cannot keep layers on a plane of symmetry. So it meshes a slab over an equilateral
/// triangle, with the nose at the origin and the rim along y, and that is bent around the body.
class Slab {
 public:
  Slab(const Ellipsoid& body, const FlightCondition& flight)
      : axes_(body.semi_axes), side_(0.5 * pi * (axes_[0] + axes_[1] + axes_[2]) / 3.0) {
    const Nose nose{1.0, true};
    const BowShock shock(flight, nose, cone_shock_angle(flight, 0.0));
    const double standoff = shock.distance({-1.0, 0.0, 0.0}, {-1.0, 0.0, 0.0});
    height_ = 1.6 * standoff;
    layers_ = standoff / 6.0;
    first_layer_ = 2.0 * stagnation_wall_spacing(flight, nose);
    const double gap = 1.3 * shock.distance({axes_[0] - 1.0, 0.0, 0.0}, {0.0, 1.0, 0.0}) -
                       0.5 * (axes_[1] + axes_[2]);
    inflow_axes_ = axes_ + Point{height_, gap, gap};
  }

  [[nodiscard]] std::string script(Filling filling) const {
    return fmt::format("side = {}; rim = side * Sqrt(3) / 2; layers = {}; top = {}; n = {};\n",
                       side_, layers_, height_, edge_cells) +
           wall_script(filling) + volume_script(filling) + R"(
near = 1e-3 * first;
wall[] = Surface In BoundingBox{-9, -9, -near, 9, 9, near};
inflow[] = Surface In BoundingBox{-9, -9, top - near, 9, 9, 9};
outflow[] = Surface In BoundingBox{rim - near, -9, -9, 9, 9, 9};
rest[] = Abs(CombinedBoundary{Volume{:};});
rest[] -= {wall[], inflow[], outflow[]};
Physical Surface("wall") = wall[]; Physical Surface("inflow") = inflow[];
Physical Surface("outflow") = outflow[]; Physical Surface("symmetry") = rest[];
Physical Volume("gas") = Volume{:};
)";
  }

  [[nodiscard]] Point bend(const Point& flat) const {
    const double to_rim = flat[0] / (0.5 * std::sqrt(3.0) * side_);
    const auto wave = [](double share) { return std::sin(0.5 * pi * share); };
    Point ray{-wave(1.0 - to_rim), wave(0.5 * to_rim + flat[1] / side_),
              wave(0.5 * to_rim - flat[1] / side_)};
    ray = (1.0 / norm(ray)) * ray;
    const Point normal = times(ray, {1.0 / axes_[0], 1.0 / axes_[1], 1.0 / axes_[2]});
    const Point near = times(ray, axes_) + (std::min(flat[2], layers_) / norm(normal)) * normal;
    const double outward = std::max(flat[2] - layers_, 0.0) / (height_ - layers_);
    return near + outward * (times(ray, inflow_axes_) - near);
  }

 private:
  static std::string wall_script(Filling filling) {
    const std::string corners = R"(size = side / n;
Point(1) = {0, 0, 0, size}; Point(2) = {rim, -side / 2, 0, size}; Point(3) = {rim, side / 2, 0, size};
)";
    if (filling != Filling::structured) {
      // Delaunay's algorithm, since the frontal one would lay a perfectly regular pattern.
      return corners + R"(Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 1};
Curve Loop(1) = {1:3}; Plane Surface(1) = {1}; Mesh.Algorithm = 5;
)" + (filling == Filling::paved ? "Recombine Surface{1}; Mesh.RecombinationAlgorithm = 3;\n" : "");
    }
    return corners + R"(Point(4) = {rim / 2, -side / 4, 0}; Point(5) = {rim, 0, 0};
Point(6) = {rim / 2, side / 4, 0}; Point(7) = {2 * rim / 3, 0, 0};
For k In {1:3}
  Line(k) = {k, 3 + k}; Line(3 + k) = {3 + k, 1 + k % 3}; Line(6 + k) = {3 + k, 7};
EndFor
For k In {1:3}
  Curve Loop(k) = {k, 6 + k, -(7 + (k + 1) % 3), 4 + (k + 1) % 3}; Plane Surface(k) = {k};
EndFor
Transfinite Curve{:} = n / 2 + 1; Transfinite Surface{:}; Recombine Surface{:};
)";
  }

  [[nodiscard]] std::string volume_script(Filling filling) const {
    // Splitting halves the prisms.
    const double first = (filling == Filling::triangles ? 2.0 : 1.0) * first_layer_;
    const double growth =
        filling == Filling::triangles ? layer_growth * layer_growth : layer_growth;
    const int count = static_cast<int>(
        std::lround(std::log1p((growth - 1.0) * layers_ / first) / std::log(growth)));
    std::vector<double> shares;
    for (int k = 1; k <= count; ++k)
      shares.push_back((std::pow(growth, k) - 1.0) / (std::pow(growth, count) - 1.0));
    return fmt::format(
        R"(first = {};
Extrude {{0, 0, layers}} {{ Surface{{:}}; Layers{{{{{}}}, {{{}}}}}; Recombine; }}
edge[] = Surface In BoundingBox{{-9, -9, layers - first, 9, 9, 9}};
Extrude {{0, 0, top - layers}} {{ Surface{{edge[]}}; {} }})",
        first, fmt::join(std::vector(count, 1), ", "), fmt::join(shares, ", "),
        filling == Filling::triangles ? "" : fmt::format("Layers{{{}}}; Recombine;", outer_cells));
  }

  Point axes_;
  Point inflow_axes_{};
  double side_;
  /// Of the slab, of all the wall's layers, and of the first.
  double height_ = 0.0;
  double layers_ = 0.0;
  double first_layer_ = 0.0;
};

}  // namespace

std::vector<Ellipsoid> ellipsoids() {
  return {{"ellipsoid", {1.0, 0.8, 1.25}}, {"shield", {0.25, 0.5, 0.65}}};
}

Mesh mesh_about(const Ellipsoid& body, const FlightCondition& flight, Filling filling) {
  const Slab slab(body, flight);
  return mesh_with_gmsh(slab.script(filling), [&](const Point& flat) { return slab.bend(flat); });
}

}  // namespace bowshock::verify
