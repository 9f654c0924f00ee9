#include <gmock/gmock.h>

#include <map>

#include "core/collective.hpp"
#include "mesh/curving/curve_walls.hpp"
#include "mesh/distribute.hpp"
#include "mesh/parallel/route.hpp"
#include "mesh/sides.hpp"
#include "mesh/summary.hpp"
#include "mesh/transform.hpp"
#include "mesh/validity.hpp"
#include "mesh/wall_normals.hpp"
#include "test/support/files.hpp"
#include "test/support/meshes.hpp"

namespace bowshock::test {
namespace {

Mesh curved(Mesh straight, const std::vector<std::string>& names = {"wall"}, int degree = 3) {
  rotate_elements(straight, 7);
  return curve_walls(to_raw_mesh(straight), {names, degree});
}

double worst(const std::vector<Point>& nodes, const std::function<double(const Point&)>& error) {
  double largest = 0.0;
  for (const Point& node : nodes) largest = std::max(largest, std::abs(error(node)));
  return largest;
}

double off_unit_circle(const Point& x) { return std::hypot(x[0], x[1]) - 1.0; }
double off_unit_sphere(const Point& x) { return norm(x) - 1.0; }
double off_bump(const Point& x) {
  return x[1] - (std::abs(x[0] - 2.0) < 1.0 ? 0.1 + 0.1 * std::cos(pi * (x[0] - 2.0)) : 0.0);
}

/// Its chords lie over a hundred first cells inside the wall.
Mesh thin_layers(const std::string& shape, std::vector<int> cells) {
  ShapeOptions options;
  options.cells = std::move(cells);
  options.degree = 1;
  options.flight = mach_17_flight();
  options.wall_spacing_factor = 0.01;
  return generate_mesh(shape, options);
}

TEST(Curving, CarriesACircleThroughThinLayers) {
  for (const std::vector<int>& cells : {std::vector{30, 40}, {30, 40, 1}, {30, 40, 3}}) {
    const Mesh mesh = curved(thin_layers("blunt-cylinder", cells));
    EXPECT_LT(worst(boundary_nodes(mesh, "wall"), off_unit_circle), 1e-9);
    EXPECT_LT(largest_gap(mesh), 1e-14);
    EXPECT_GT(summarize(mesh, MPI_COMM_SELF).least_jacobian_ratio, 0.7);
    EXPECT_LT(worst(boundary_nodes(mesh, "outflow"), [](const Point& x) { return x[0]; }), 1e-14);
  }
}

TEST(Curving, RecoversASphereAndKeepsItsSymmetryPlanes) {
  const Mesh mesh = curved(thin_layers("quarter-hemisphere", {8, 20}));
  // The straight faces are 1e-2 off.
  EXPECT_LT(worst(boundary_nodes(mesh, "wall"), off_unit_sphere), 1e-4);
  EXPECT_LT(worst(boundary_nodes(mesh, "symmetry"), [](const Point& x) { return x[1] * x[2]; }),
            1e-14);
  EXPECT_LT(largest_gap(mesh), 1e-14);
}

TEST(Curving, ApproachesTheBumpAtThirdOrderAndLeavesTheFloorFlat) {
  const std::vector<Point> coarse = boundary_nodes(curved(make_mesh("bump", {20, 5}, 1)), "wall");
  const std::vector<Point> fine = boundary_nodes(curved(make_mesh("bump", {40, 5}, 1)), "wall");
  // The chords are 4.7e-3 off.
  EXPECT_LT(worst(coarse, off_bump), 5e-4);
  EXPECT_GT(worst(coarse, off_bump) / worst(fine, off_bump), 7.0);
  EXPECT_LT(worst(coarse, [](const Point& x) { return std::abs(x[0] - 2) > 1 ? x[1] : 0.0; }),
            1e-10);
}

TEST(Curving, BendsTwoWallsOfOneChannel) {
  const Mesh mesh = curved(make_mesh("annulus", {6, 1}, 1), {"inner", "outer"}, 4);
  EXPECT_NEAR(volume_of(mesh), 0.25 * pi * (1.384 * 1.384 - 1.0), 1e-6);
}

TEST(Curving, KeepsCornersHoweverShallow) {
  const Mesh wedge = make_mesh("wedge", {16, 4}, 1);
  EXPECT_NEAR(volume_of(curved(wedge, {"wall", "symmetry"})), volume_of(wedge), 1e-12);
  const Mesh box = make_mesh("box", {3, 2, 1}, 1, 1.0);
  EXPECT_NEAR(volume_of(curved(box, box.boundary_names)), 1.0, 1e-12);
}

/// Layers on a floor that bends down through 70 degrees round a fillet of unit radius, or at a
/// sharp edge. There are two faces across the bend, but for z > 3 the first spans nearly all of it.
Mesh coarse_shoulder(bool is_filleted) {
  constexpr double turn = radians(70.0);
  Mesh mesh = make_mesh("box", {10, 2, 6}, 1);
  for (Point& node : mesh.nodes) {
    const double along = std::round(10.0 * node[0]) - 4.0;
    const double height = 0.01 * node[1];
    const double z = 6.0 * node[2];
    const double middle = z > 3.5 ? 0.9 * turn : 0.5 * turn;
    const double angle = along <= 0.0 ? 0.0 : along == 1.0 ? middle : turn;
    const double beyond = along <= 0.0 ? along : std::max(along - 2.0, 0.0);
    const Point normal{std::sin(angle), std::cos(angle), 0.0};
    node = (1.0 + height) * normal + beyond * Point{normal[1], -normal[0], 0.0} + Point{0, 0, z};
    if (is_filleted) continue;
    const double slope = std::tan(0.5 * turn);
    node = {along, height - slope * std::max(along, 0.0), z};
  }
  return mesh;
}

TEST(Curving, RoundsACreaseThatFadesOutButNotOneThatRunsThrough) {
  const auto off_fillet = [](const Point& x) {
    const double angle = std::atan2(x[0], x[1]);
    return angle > 0.0 && angle < radians(70.0) ? off_unit_circle(x) : 0.0;
  };
  // The chords are 0.15 off.
  EXPECT_LT(
      worst(boundary_nodes(curved(coarse_shoulder(true), {"bottom", "top"}), "bottom"), off_fillet),
      0.03);
  const Mesh edge = coarse_shoulder(false);
  EXPECT_NEAR(boundary_area(curved(edge, {"bottom", "top"}), "bottom"),
              boundary_area(edge, "bottom"), 1e-10);
}

TEST(Curving, CarriesACircleThroughThinTriangles) {
  const CellType triangle = make_cell_type(CellShape::triangle, 1);
  const RawMesh quadrilaterals = to_raw_mesh(thin_layers("blunt-cylinder", {30, 40}));
  RawMesh raw{quadrilaterals.nodes, {}, quadrilaterals.group_names};
  for (const RawMesh::Block& block : quadrilaterals.blocks) {
    if (block.type->dim() == 1) raw.blocks.push_back(block);
  }
  quadrilaterals.for_each_cell([&](const CellType&, const int* cell) {
    raw.add(triangle, cell);
    raw.add(triangle, std::array{cell[2], cell[3], cell[0]}.data());
  });
  const Mesh mesh = curve_walls(raw, {{"wall"}}, true);
  // The chords are 1.4e-3 off.
  EXPECT_LT(worst(boundary_nodes(mesh, "wall"), off_unit_circle), 1e-6);
  EXPECT_LT(largest_gap(mesh), 1e-14);
}

TEST(Curving, RefusesToPushAWallThroughTheBoundaryOpposite) {
  ShapeOptions options;
  options.cells = {4, 1};
  options.degree = 1;
  options.outer_radius = 1.001;
  EXPECT_THAT(refusal([&] { curved(generate_mesh("annulus", options), {"inner"}); }),
              testing::HasSubstr("curving has folded it"));
}

/// The largest angle between a reconstructed normal and the true one at the same face point.
double normal_error(Mesh whole, const std::string& wall,
                    const std::function<Point(const Point&)>& truth) {
  rotate_elements(whole, 8);
  const int boundary = boundary_index(whole.boundary_names, wall);
  const std::vector<double> coordinates{-1.0, -0.3, 0.8};
  const MeshPart part = distribute(scatter(whole, MPI_COMM_WORLD), {}, MPI_COMM_WORLD);
  const MeshPart alone = distribute(whole, {}, MPI_COMM_SELF);
  std::map<std::pair<GlobalIndex, int>, std::vector<Point>> serial;
  for (const FaceNormals& face :
       reconstruct_wall_normals(alone, boundary, coordinates, MPI_COMM_SELF)) {
    serial[{alone.global_ids[face.element], face.side}] = face.normals;
  }

  double error = 0.0;
  double faces = 0.0;
  for (const auto& [element, side, normals] :
       reconstruct_wall_normals(part, boundary, coordinates, MPI_COMM_WORLD)) {
    EXPECT_EQ(normals, serial.at({part.global_ids[element], side}));
    const std::vector<MapPoint> points =
        ElementMap(part.mesh, side_grid(side, coordinates))(element);
    for (std::size_t p = 0; p < points.size(); ++p) {
      error = std::max(error, angle_between(normals.at(p), truth(points[p].position)));
    }
    faces += 1.0;
  }
  EXPECT_EQ(global_sum(faces, MPI_COMM_WORLD), double(serial.size()));
  return global_max(error, MPI_COMM_WORLD);
}

TEST(ParallelWallNormals, AreExactOnCirclesSpheresAndPlanes) {
  const auto inward = [](const Point& x) { return -1.0 * x; };
  EXPECT_LT(normal_error(make_mesh("cylinder", {16, 3}, 1), "wall", inward), 1e-13);
  EXPECT_LT(normal_error(make_mesh("annulus", {5, 3}, 1), "inner", inward), 1e-13);
  EXPECT_LT(normal_error(make_mesh("hemisphere", {6, 2}, 1), "wall", inward), 1e-13);
  EXPECT_LT(normal_error(make_mesh("box", {3, 3, 3}, 1), "top",
                         [](const Point&) {
                           return Point{0, 1, 0};
                         }),
            1e-13);
}

TEST(ParallelWallNormals, ApproachTheBumpsAtSecondOrder) {
  const auto truth = [](const Point& x) {
    return Point{std::abs(x[0] - 2.0) < 1.0 ? -0.1 * pi * std::sin(pi * (x[0] - 2.0)) : 0.0, -1.0,
                 0.0};
  };
  const double coarse = normal_error(make_mesh("bump", {20, 3}, 1), "wall", truth);
  EXPECT_GT(coarse / normal_error(make_mesh("bump", {40, 3}, 1), "wall", truth), 3.5);
  EXPECT_NEAR(normal_error(make_mesh("bump", {20, 3, 2}, 1), "wall", truth), coarse, 1e-9);
}

}  // namespace
}  // namespace bowshock::test
