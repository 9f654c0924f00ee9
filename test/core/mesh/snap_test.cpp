#include "mesh/snap.hpp"

#include <gtest/gtest.h>

#include "mesh/distribute.hpp"
#include "mesh/sides.hpp"
#include "mesh/transform.hpp"
#include "test/support/meshes.hpp"

namespace bowshock::test {
namespace {

MeshPart snapped_box(const std::vector<int>& cells, const std::string& name, double offset) {
  Mesh mesh = make_mesh("box", cells, 2, 0.5);
  for (Point& node : mesh.nodes) node[1] += offset * std::cos(40.0 * node[0]);
  MeshPart part = distribute(mesh, {}, MPI_COMM_SELF);
  snap_to_plane(part, boundary_index(mesh.boundary_names, name), MPI_COMM_SELF);
  return part;
}

TEST(Snap, PutsANearlyPlaneBoundaryOnItsPlane) {
  for (const std::vector<int>& cells : {std::vector{5, 4}, std::vector{3, 3, 2}}) {
    for (const double offset : {1e-12, -1e-9, 1e-6}) {
      const MeshPart part = snapped_box(cells, "bottom", offset);
      for (const Point& node : boundary_nodes(part.mesh, "bottom")) ASSERT_EQ(node[1], 0.0);
      EXPECT_LT(largest_gap(part.mesh), 1e-14);
      EXPECT_EQ(part.given_corners.size(), part.mesh.corners.size());

      const std::vector<Point> top = boundary_nodes(snapped_box(cells, "top", offset).mesh, "top");
      for (const Point& node : top) ASSERT_EQ(node[1], top[0][1]);
      EXPECT_NEAR(top[0][1], 1.0, std::abs(offset));
    }
  }
}

TEST(Snap, LeavesAWavyBoundaryAlone) {
  EXPECT_TRUE(snapped_box({5, 4}, "bottom", 1e-3).given_corners.empty());
}

}  // namespace
}  // namespace bowshock::test
