#include "mesh/wall_distance.hpp"

#include <gtest/gtest.h>

#include "mesh/distribute.hpp"
#include "mesh/parallel/route.hpp"
#include "test/support/meshes.hpp"
#include "test/support/numbers.hpp"

namespace bowshock::test {
namespace {

TEST(ParallelWallDistance, IsThatToACircle) {
  const Mesh whole = make_mesh("cylinder", {32, 4}, 3);
  std::vector<bool> is_wall;
  for (const std::string& name : whole.boundary_names) is_wall.push_back(name == "wall");
  const double radius = norm(boundary_nodes(whole, "wall").front());
  const MeshPart part = distribute(scatter(whole, MPI_COMM_WORLD), {}, MPI_COMM_WORLD);
  const WallDistance distance(part.mesh, is_wall, MPI_COMM_WORLD);

  const Numbers random = random_numbers(400, 1);
  for (std::size_t i = 0; i < random.size(); i += 2) {
    const double height = radius * (1.2 + random[i]);
    const Point point = (radius + height) *
                        Point{std::cos(4.0 * random[i + 1]), std::sin(4.0 * random[i + 1]), 0.0};
    EXPECT_NEAR(distance(point, 10.0 * radius), height, 1e-3 * radius);
    EXPECT_EQ(distance(point, 0.5 * height), 0.5 * height);
  }
}

}  // namespace
}  // namespace bowshock::test
