#include <gmock/gmock.h>

#include <random>

#include "core/collective.hpp"
#include "mesh/body/contour.hpp"
#include "mesh/body/grow_mesh.hpp"
#include "mesh/body/skin.hpp"
#include "mesh/distribute.hpp"
#include "mesh/layered_mesh.hpp"
#include "mesh/parallel/route.hpp"
#include "mesh/transform.hpp"
#include "mesh/validity.hpp"
#include "physics/flow_state.hpp"
#include "physics/real_gas/equilibrium.hpp"
#include "physics/real_gas/real_gas.hpp"
#include "physics/shock_jump.hpp"
#include "test/support/files.hpp"

namespace bowshock::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

constexpr double body_sharp_angle = radians(30.0);

/// Of the unit circle about the origin, by the angle from -x.
std::vector<Point> circle_points(double from, double to, int steps) {
  std::vector<Point> points;
  for (int i = 0; i <= steps; ++i) {
    const double angle = radians(from + (to - from) * i / steps);
    points.push_back({-std::cos(angle), std::sin(angle), 0.0});
  }
  return points;
}

std::vector<Point> and_straight_on(std::vector<Point> points, double degrees, double length) {
  points.push_back(points.back() +
                   length * Point{std::cos(radians(degrees)), std::sin(radians(degrees)), 0.0});
  return points;
}

/// From the unit sphere with a tangent cone of 10 degrees.
double off_sphere_cone(const Point& point) {
  const Point flat{point[0], std::hypot(point[1], point[2]), 0.0};
  const bool is_on_nose = flat[0] < -std::sin(radians(10.0)) * norm(flat);
  return std::abs((is_on_nose ? norm(flat) : dot(flat, circle_points(80.0, 80.0, 1)[0])) - 1.0);
}

/// Triangles, or quadrilaterals but for those at a pole.
RawMesh revolved(const std::vector<Point>& contour, int steps, double degrees,
                 bool has_triangles = true) {
  static const CellType triangle = make_cell_type(CellShape::triangle, 1);
  RawMesh raw;
  for (const Point& point : contour) {
    for (int k = 0; k <= steps; ++k) {
      const double angle = radians(degrees * k / steps);
      raw.nodes.push_back({point[0], point[1] * std::cos(angle), point[1] * std::sin(angle)});
    }
  }
  for (int i = 0; i + 1 < static_cast<int>(contour.size()); ++i) {
    for (int k = 0; k < steps; ++k) {
      const auto node = [&](int along, int round) {
        return (i + along) * (steps + 1) + (contour[i + along][1] < 1e-12 ? 0 : k + round);
      };
      const std::array<int, 5> nodes{node(0, 0), node(0, 1), node(1, 1), node(1, 0), node(0, 0)};
      if (!has_triangles) raw.add(tensor_cell(2, 1), nodes.data());
      for (int first = 0; has_triangles && first <= 2; first += 2) {
        if (nodes[first] != nodes[first + 1]) raw.add(triangle, &nodes[first]);
      }
    }
  }
  return raw;
}

Growth growth_at_mach(double mach, bool axisymmetric) {
  Growth growth{{{}, {1e-2, 1e-2 * 287.05 * 250.0, {}}, true, 300.0}, axisymmetric};
  growth.flight.freestream.velocity[0] =
      mach * sound_speed(growth.flight.gas, growth.flight.freestream);
  return growth;
}

TEST(Contour, HasTheSameElementsHoweverItIsSampledOrDirected) {
  const int faces = wall_from_contour(circle_points(0, 90, 9), true, body_sharp_angle).face_count();
  for (const auto& points :
       {circle_points(0, 90, 9), circle_points(90, 0, 90), circle_points(0, 90, 20000)}) {
    const Wall wall = wall_from_contour(points, true, body_sharp_angle);
    EXPECT_NEAR(wall.face_count(), faces, 1);
    EXPECT_EQ(wall.nodes.front()[1], 0.0);
    for (const Point& node : wall.nodes) EXPECT_NEAR(norm(node), 1.0, 1e-8);
  }
}

TEST(Contour, IsRoundHoweverUnevenlyItIsSampled) {
  std::mt19937 engine(11);
  for (int trial = 0; trial < 20; ++trial) {
    std::vector<Point> points = circle_points(0, 4, 2);
    for (double angle = 4.0; (angle += 0.2 + std::ldexp(engine(), -29)) < 85.0;)
      points.push_back(circle_points(angle, angle, 1)[0]);
    for (const Point& point : circle_points(86, 90, 2)) points.push_back(point);
    for (const Point& node : wall_from_contour(points, true, body_sharp_angle).nodes)
      ASSERT_NEAR(norm(node), 1.0, 1e-7) << trial;
  }
}

TEST(Contour, SurvivesRoundedDigits) {
  for (const double digits : {1e4, 1e5, 1e6}) {
    std::vector<Point> points = circle_points(0, 90, 500);
    for (Point& point : points)
      point = {std::round(point[0] * digits) / digits, std::round(point[1] * digits) / digits, 0.0};
    const Wall wall = wall_from_contour(points, true, body_sharp_angle);
    EXPECT_LE(wall.face_count(), 18) << digits;
    for (const Point& node : wall.nodes) EXPECT_NEAR(norm(node), 1.0, 2.0 / digits);
  }
}

TEST(Contour, KeepsAConeStraightThatHasOnlyItsEnd) {
  const Wall wall = wall_from_contour(and_straight_on(circle_points(0, 80, 10), 10.0, 50.0), true,
                                      body_sharp_angle);
  for (const Point& node : wall.nodes) EXPECT_LT(off_sphere_cone(node), 1e-6);
}

TEST(Contour, KeepsShallowCornersSharp) {
  for (const double second : {4.0, 16.0}) {
    const std::vector<Point> first = and_straight_on(circle_points(0, 80, 20), 10.0, 5.0);
    const Wall wall =
        wall_from_contour(and_straight_on(first, second, 5.0), true, body_sharp_angle);
    const auto corner = std::find_if(wall.nodes.begin(), wall.nodes.end(), [&](const Point& node) {
      return norm(node - first.back()) < 1e-12;
    });
    ASSERT_NE(corner, wall.nodes.end());
    EXPECT_EQ((corner - wall.nodes.begin()) % wall.nodes_per_face(), wall.degree);
    for (auto node = wall.nodes.begin(); node != corner; ++node)
      EXPECT_LT(off_sphere_cone(*node), 1e-6);
    for (auto node = corner + 2; node != wall.nodes.end(); ++node)
      EXPECT_NEAR(angle_between(*node - *corner, {1.0, 0.0, 0.0}), radians(second), 1e-9);
  }
}

TEST(Contour, EndsAtTheWidestPointOfAWholeBody) {
  for (const auto& points :
       {circle_points(0, 360, 72), circle_points(450, 90, 72), circle_points(-180, 180, 72)}) {
    const Wall wall = wall_from_contour(points, false, body_sharp_angle);
    EXPECT_TRUE(wall.is_cut);
    EXPECT_LT(norm(wall.nodes.front() - Point{0.0, -1.0, 0.0}), 1e-9);
    EXPECT_LT(norm(wall.nodes.back() - Point{0.0, 1.0, 0.0}), 1e-9);
  }
  std::vector<Point> closed = circle_points(0, 90, 18);
  closed.insert(closed.end(), {Point{}, closed.front()});
  EXPECT_LT(
      norm(wall_from_contour(closed, true, body_sharp_angle).nodes.back() - Point{0.0, 1.0, 0.0}),
      1e-9);
  EXPECT_FALSE(wall_from_contour(circle_points(-90, 90, 36), false, body_sharp_angle).is_cut);
}

TEST(Contour, IsRefusedWithThePlace) {
  const auto refusal_of = [](const std::vector<Point>& points) {
    return refusal([&] {
      grow_mesh(wall_from_contour(points, true, body_sharp_angle), growth_at_mach(8.0, true));
    });
  };
  std::vector<Point> crossed = circle_points(0, 90, 9);
  std::swap(crossed[4], crossed[5]);
  EXPECT_THAT(refusal_of(crossed),
              AllOf(HasSubstr("crosses itself near ("), HasSubstr("in order")));
  EXPECT_THAT(refusal_of(circle_points(-90, 90, 18)), HasSubstr("crosses the axis"));
  EXPECT_THAT(refusal_of(circle_points(10, 90, 8)), HasSubstr("no nearer to the axis"));
  EXPECT_THAT(refusal_of({{0, 0, 0}, {1, 0.2, 0}}), HasSubstr("is sharp"));
  EXPECT_THAT(refusal_of(circle_points(90, 180, 9)), HasSubstr("no nose"));
  EXPECT_THAT(
      refusal_of(and_straight_on(and_straight_on(circle_points(0, 90, 9), 0.0, 1.0), 150.0, 1.5)),
      HasSubstr("no mesh can be grown near ("));
}

TEST(Surface, IsCoveredAnewOnItsTrueShape) {
  // The cone's facets are as long as itself, and no meridian of the new mesh need lie on their
  // edges.
  const std::vector<Point> contour = and_straight_on(circle_points(0, 80, 16), 10.0, 20.0);
  for (const auto& [steps, degrees] : {std::pair{50, 360.0}, {23, 180.0}, {11, 90.0}}) {
    const Wall wall = wall_from_surface(revolved(contour, steps, degrees), body_sharp_angle);
    EXPECT_LT(wall.face_count(), 1.2 * degrees);
    for (const Point& node : wall.nodes) EXPECT_LT(off_sphere_cone(node), 2e-3 * (2.0 + node[0]));
    const Mesh mesh = grow_mesh(wall, growth_at_mach(8.0, false));
    EXPECT_EQ(std::count(mesh.boundary_names.begin(), mesh.boundary_names.end(), "symmetry"),
              degrees < 360.0 ? 1 : 0);
  }
}

TEST(Surface, OfAWholeSphereEndsAtItsEquator) {
  const Wall wall =
      wall_from_surface(revolved(circle_points(0, 180, 36), 40, -360.0, false), body_sharp_angle);
  EXPECT_TRUE(wall.is_cut);
  for (const Point& node : wall.nodes) {
    EXPECT_NEAR(norm(node), 1.0, 5e-4);
    EXPECT_LT(node[0], 1e-3);
  }
}

TEST(Surface, OfIrregularTrianglesStaysRound) {
  RawMesh raw = revolved(circle_points(0, 90, 15), 48, 360.0);
  std::mt19937 engine(5);
  const auto jolt = [&] { return std::ldexp(engine(), -32) - 0.5; };
  for (std::size_t node = 49; node < 15 * 49; ++node) {
    Point& point = raw.nodes[node];
    if (node % 49 == 0 || node % 49 == 48) continue;
    point =
        normalized(point + (0.05 * std::hypot(point[1], point[2])) * Point{jolt(), jolt(), jolt()});
  }
  for (const Point& node : wall_from_surface(raw, body_sharp_angle).nodes)
    EXPECT_NEAR(norm(node), 1.0, 5e-4);
}

TEST(Surface, IsRefusedWithThePlace) {
  const auto refusal_of = [](const std::function<void(RawMesh::Block&)>& spoil) {
    RawMesh raw = revolved(circle_points(0, 90, 9), 24, 360.0);
    spoil(raw.blocks[0]);
    return refusal([&] { wall_from_surface(raw, body_sharp_angle); });
  };
  EXPECT_EQ(refusal_of([](RawMesh::Block&) {}), "accepted");
  EXPECT_THAT(
      refusal_of([](RawMesh::Block& block) { std::swap(block.nodes[300], block.nodes[301]); }),
      HasSubstr("normals are mixed: two faces at ("));
  EXPECT_THAT(refusal_of([](RawMesh::Block& block) {
                block.nodes.erase(block.nodes.begin() + 300, block.nodes.begin() + 303);
                block.groups.pop_back();
              }),
              HasSubstr("a hole at ("));
  RawMesh finned = revolved(circle_points(0, 90, 18), 72, 360.0);
  for (int ring = 12; ring <= 18; ++ring) finned.nodes[ring * 73 + 2][1] *= 1.2;
  EXPECT_THAT(refusal([&] { wall_from_surface(finned, body_sharp_angle); }),
              HasSubstr("cannot follow its shape near ("));
}

TEST(GrownMesh, EndsNearTheShockOfARoundNose) {
  // Billig's stand-offs at Mach 10.
  for (const auto& [axisymmetric, standoff] : {std::pair{true, 0.148}, {false, 0.404}}) {
    const Mesh mesh =
        grow_mesh(wall_from_contour(circle_points(0, 90, 18), axisymmetric, body_sharp_angle),
                  growth_at_mach(10.0, axisymmetric));
    EXPECT_NEAR(-1.0 - (*std::min_element(mesh.nodes.begin(), mesh.nodes.end()))[0], standoff,
                0.15 * standoff);
  }
}

TEST(GrownMesh, IsValidAboutRandomBodies) {
  std::mt19937 engine(7);
  const auto between = [&](double low, double high) {
    return low + (high - low) * std::ldexp(engine(), -32);
  };
  for (int trial = 0; trial < 20; ++trial) {
    const double fore = between(5.0, 50.0);
    const double aft = std::max(fore + between(-25.0, 15.0), 0.0);
    const std::vector<Point> points = and_straight_on(
        and_straight_on(circle_points(0, 90.0 - fore, 15), fore, between(0.5, 20.0)), aft,
        between(0.5, 20.0));
    Growth growth = growth_at_mach(between(2.0, 30.0), trial % 2 == 0);
    growth.ends_at_shock = trial % 3 > 0;
    const Mesh mesh =
        grow_mesh(wall_from_contour(points, growth.axisymmetric, body_sharp_angle), growth);
    const JacobianSampler sample(mesh);
    for (int e = 0; e < mesh.element_count(); ++e) ASSERT_GT(sample(e).lowest, 0.0) << trial;
  }
}

TEST(ParallelLayeredMesh, StretchesAlongItsLinesHoweverItIsNumbered) {
  MPI_Comm comm = MPI_COMM_WORLD;
  Mesh whole =
      grow_mesh(wall_from_surface(revolved(circle_points(0, 90, 18), 18, 90.0), body_sharp_angle),
                growth_at_mach(5.0, false));
  rotate_elements(whole, 3);
  MeshPart part = distribute(scatter(whole, comm), {}, comm);
  const std::vector<bool> walls{true, false, false, false};
  LayeredMesh layers(part, 1, walls, comm);
  ASSERT_TRUE(layers.stretch(std::vector(layers.surface().lengths.size(), 0.5)));
  // The lines are radial to within a few degrees.
  for (const Point& node : boundary_nodes(part.mesh, 1)) EXPECT_NEAR(norm(node), 1.5, 0.01);
  for (const Point& node : boundary_nodes(part.mesh, 0)) EXPECT_NEAR(norm(node), 1.0, 1e-3);
  const std::vector<Point> nodes = part.mesh.nodes;
  EXPECT_FALSE(layers.stretch(std::vector(layers.surface().lengths.size(), -0.5)));
  EXPECT_EQ(part.mesh.nodes, nodes);

  MeshPart finer = distribute(scatter(refine(whole), comm), {}, comm);
  LayeredMesh finer_layers(finer, 1, walls, comm);
  ASSERT_TRUE(finer_layers.follow(layers.surface()));
  EXPECT_THAT(finer_layers.surface().lengths, testing::Each(testing::DoubleNear(0.5, 1e-12)));
  EXPECT_THAT(refusal([&] { LayeredMesh(part, 2, walls, comm); }), HasSubstr("no single column"));
}

TEST(ShockJump, HasTheTabulatedRatios) {
  // NACA Report 1135 at Mach 5, and the same for a stream twice as fast at 30 degrees.
  const GasSettings gas;
  for (const double sine : {1.0, 0.5}) {
    const Freestream stream{1.0, 1.0, {5.0 / sine * std::sqrt(1.4), 0.0, 0.0}};
    const Point normal{sine, -std::sqrt(1.0 - sine * sine), 0.0};
    const Freestream behind = ShockJump(gas, stream).behind(normal);
    EXPECT_NEAR(behind.pressure, 29.0, 1e-12);
    EXPECT_NEAR(behind.density, 5.0, 1e-12);
    EXPECT_NEAR(cross(behind.velocity - stream.velocity, normal)[2], 0.0, 1e-12);
    EXPECT_EQ(ShockJump(gas, stream).behind({0.05, 1.0, 0.0}).pressure, 1.0);
  }
}

TEST(ShockJump, KeepsTheTotalEnthalpyOfEquilibriumAir) {
  GasSettings gas = air_in_equilibrium();
  for (const double speed : {1000.0, 4000.0, 8000.0}) {
    const Freestream stream{1e-3, pressure_at(gas, 1e-3, 250.0), {speed, 0.0, 0.0}};
    fit_constants(gas, stream);
    const auto total_enthalpy = [&](const Freestream& state) {
      const double temperature = flow_state(gas, conserved_values(gas, state, 2)).temperature;
      return equilibrium_air(state.density, temperature).energy + state.pressure / state.density +
             0.5 * dot(state.velocity, state.velocity);
    };
    const Freestream behind = ShockJump(gas, stream).behind({1.0, 0.0, 0.0});
    EXPECT_GT(behind.density, 3.5e-3);
    EXPECT_NEAR(total_enthalpy(behind) / total_enthalpy(stream), 1.0, 2e-3) << speed;
  }
}

}  // namespace
}  // namespace bowshock::test
