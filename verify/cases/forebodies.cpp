#include "verify/cases/forebodies.hpp"

#include <fmt/core.h>

#include "mesh/generate/flow_estimates.hpp"
#include "mesh/geometry.hpp"

namespace bowshock::verify {
namespace {

/// Where two arcs meet, or the wall ends.
struct Joint {
  Point position{};
  Point normal{-1.0, 0.0, 0.0};
  /// The distance to the expected shock, and the size of the cells.
  double depth = 0.0;
  double size = 0.0;
};

std::string point(int tag, const Point& position, double size = 1.0) {
  return fmt::format("Point({}) = {{{}, {}, 0, {}}};\n", tag, position[0], position[1], size);
}

/// Points and curves from 10 are the wall's, from 20 the top of its layers, from 30 the arcs'
/// centres, from 50 the inflow's, and from 60 those of the axis and the outflow.
class Script {
 public:
  Script(const Forebody& body, const FlightCondition& flight, Filling filling, int cells)
      : body_(body), arcs_(static_cast<int>(body.arcs.size())), joints_(1) {
    double turned = 0.0;
    for (const Forebody::Arc& arc : body.arcs) {
      const Point center = joints_.back().position - arc.radius * joints_.back().normal;
      turned += arc.turn;
      const Point normal{-std::cos(turned), std::sin(turned), 0.0};
      joints_.push_back({center + arc.radius * normal, normal});
    }
    const Nose nose{1.0, body.axisymmetric};
    const BowShock shock(flight, nose, cone_shock_angle(flight, 0.5 * pi - turned));
    const double coarseness = (filling == Filling::triangles ? 1.75 : 1.0) / cells;
    for (int i = 0; i <= arcs_; ++i) {
      Joint& joint = joints_[i];
      joint.depth = shock.distance(joint.position - Point{1.0, 0.0, 0.0}, joint.normal);
      joint.size = coarseness * std::min({std::sqrt(joint.depth * joints_[0].depth),
                                          body.arcs[std::max(i - 1, 0)].radius,
                                          body.arcs[std::min(i, arcs_ - 1)].radius});
    }
    layers_ = joints_[0].depth / cells;
    // The estimate is meant for a fine mesh. Splitting halves the layers under triangles.
    first_layer_ = (filling == Filling::triangles ? 24.0 : 12.0) / cells *
                   stagnation_wall_spacing(flight, nose);

    add_outline();
    filling == Filling::structured ? add_blocks() : add_free_mesh(filling == Filling::paved);
    text += fmt::format(R"(Physical Curve("wall") = {{10:{}}}; Physical Curve("inflow") = {{50}};
Physical Curve("{}") = {{axis[]}}; Physical Curve("outflow") = {{outflow[]}};
Physical Surface("gas") = Surface{{:}};
)",
                        9 + arcs_, body.axisymmetric ? "axis" : "symmetry");
  }

  std::string text;

 private:
  [[nodiscard]] double inflow_distance() const { return 1.6 * joints_[0].depth; }

  void add_contour(int first, double height) {
    for (int i = 0; i <= arcs_; ++i)
      text += point(first + i, joints_[i].position + height * joints_[i].normal, joints_[i].size);
    for (int i = 0; i < arcs_; ++i)
      text += fmt::format("Circle({0}) = {{{0}, {1}, {2}}};\n", first + i, 30 + i, first + i + 1);
  }

  void add_outline() {
    for (int i = 0; i < arcs_; ++i)
      text += point(30 + i, joints_[i].position - body_.arcs[i].radius * joints_[i].normal);
    add_contour(10, 0.0);
    const Joint& last = joints_.back();
    const Point end = last.position + (1.5 * last.depth) * last.normal;
    const double ahead = inflow_distance();
    text += point(50, {-ahead, 0.0, 0.0}, joints_[0].size) +
            point(51, {(dot(end, end) - ahead * ahead) / (2.0 * (end[0] + ahead)), 0.0, 0.0}) +
            point(52, end, outer_size()) + "Circle(50) = {50, 51, 52};\n";
  }

  [[nodiscard]] double outer_size() const {
    return joints_[0].size * std::sqrt(joints_.back().depth / joints_[0].depth);
  }

  void add_free_mesh(bool is_paved) {
    text += fmt::format(
        R"(Line(60) = {{50, 10}}; Line(62) = {{{1}, 52}}; axis[] = {{60}}; outflow[] = {{62}};
Curve Loop(1) = {{60, 10:{0}, 62, -50}}; Plane Surface(1) = {{1}};
Field[1] = BoundaryLayer; Field[1].CurvesList = {{10:{0}}}; Field[1].PointsList = {{10, {1}}};
Field[1].Size = {2}; Field[1].Ratio = {3}; Field[1].Thickness = {4}; Field[1].Quads = 1;
BoundaryLayer Field = 1;
)",
        9 + arcs_, 10 + arcs_, first_layer_, layer_growth, layers_);
    if (is_paved) text += "Recombine Surface{1};\n";
  }

  void divide(const std::string& curves, double cells, double growth) {
    text += fmt::format("Transfinite Curve{{{}}} = {} Using Progression {};\n", curves,
                        std::lround(cells) + 1, growth);
  }

  void add_blocks() {
    add_contour(20, layers_);
    text += fmt::format(R"(Line(60) = {{10, 20}}; Line(61) = {{20, 50}}; axis[] = {{60, 61}};
Line(62) = {{{1}, {3}}}; Line(63) = {{{3}, 52}}; outflow[] = {{62, 63}};
Curve Loop(1) = {{10:{0}, 62, -{2}:-20, -60}}; Plane Surface(1) = {{1}};
Curve Loop(2) = {{20:{2}, 63, -50, -61}}; Plane Surface(2) = {{2}};
Transfinite Surface{{1}} = {{10, {1}, {3}, 20}}; Transfinite Surface{{2}} = {{20, {3}, 52, 50}};
Recombine Surface{{1, 2}};
)",
                        9 + arcs_, 10 + arcs_, 19 + arcs_, 20 + arcs_);
    double total = 0.0;
    for (int i = 0; i < arcs_; ++i) {
      const double growth = joints_[i + 1].size / joints_[i].size;
      const double cells = std::round(body_.arcs[i].radius * body_.arcs[i].turn /
                                      (joints_[i].size * std::sqrt(growth)));
      divide(fmt::format("{}, {}", 10 + i, 20 + i), cells, std::pow(growth, 1.0 / cells));
      total += cells;
    }
    divide("50", total, std::pow(outer_size() / joints_[0].size, 1.0 / total));
    divide("60, 62",
           std::log1p((layer_growth - 1.0) * layers_ / first_layer_) / std::log(layer_growth),
           layer_growth);
    // The lines spread out towards the outflow, so they start closer.
    divide("61, 63", 1.5 * (inflow_distance() - layers_) / joints_[0].size, 1.0);
  }

  const Forebody& body_;
  int arcs_;
  std::vector<Joint> joints_;
  /// The height of all the wall's layers, and of the first.
  double layers_ = 0.0;
  double first_layer_ = 0.0;
};

}  // namespace

std::vector<Forebody> forebodies() {
  // Apollo's radii of shield, body and shoulder, over that of a sphere with the same stand-off.
  constexpr double shield = 4.694 / 4.3;
  constexpr double body = 1.956 / 4.3;
  constexpr double shoulder = 0.196 / 4.3;
  const double rim = std::asin((body - shoulder) / (shield - shoulder));
  // The cone's flank is bowed a little, since Gmsh 4.8 fails to grow layers on a straight slope.
  return {{"cylinder", false, {{1.0, 0.5 * pi}}},
          {"sphere", true, {{1.0, 0.5 * pi}}},
          {"capsule", true, {{shield, rim}, {shoulder, 0.5 * pi - rim}}},
          {"sphere-cone", true, {{1.0, radians(65.0)}, {100.0, 0.015}}}};
}

std::string forebody_script(const Forebody& body, const FlightCondition& flight, Filling filling,
                            int cells) {
  return Script(body, flight, filling, cells).text;
}

}  // namespace bowshock::verify
