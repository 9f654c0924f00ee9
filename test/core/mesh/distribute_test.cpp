#include "mesh/distribute.hpp"

#include <gmock/gmock.h>

#include <numeric>
#include <set>

#include "core/collective.hpp"
#include "mesh/parallel/route.hpp"
#include "mesh/sides.hpp"
#include "mesh/transform.hpp"
#include "test/support/files.hpp"
#include "test/support/meshes.hpp"

namespace bowshock::test {
namespace {

using testing::HasSubstr;

MeshPart spread(const Mesh& whole, const std::vector<PeriodicPair>& periodic = {}) {
  return distribute(scatter(whole, MPI_COMM_WORLD), periodic, MPI_COMM_WORLD);
}

double total(double value) { return global_sum(value, MPI_COMM_WORLD); }

/// The distance between two points of a box with period 1.
double periodic_distance(const Point& a, const Point& b) {
  Point gap = a - b;
  for (double& x : gap) x -= std::round(x);
  return norm(gap);
}

/// Checks every link against the geometry, and returns the orientations that occur.
std::set<int> check_links(const MeshPart& part) {
  const Mesh& mesh = part.mesh;
  const int n = mesh.degree + 1;
  const BlockLayout nodes(GlobalIndex(mesh.nodes.size()), MPI_COMM_WORLD);
  std::vector<GlobalIndex> firsts(size_of(MPI_COMM_WORLD));
  const GlobalIndex first = nodes.first();
  MPI_Allgather(&first, 1, MPI_INT64_T, firsts.data(), 1, MPI_INT64_T, MPI_COMM_WORLD);

  std::vector<Point> ours;
  std::vector<GlobalIndex> wanted;
  std::set<int> orientations;
  for (int e = 0; e < mesh.element_count(); ++e) {
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      const SideLink& link = part.link(e, side);
      if (link.is_boundary()) {
        EXPECT_NE(mesh.boundary(e, side), Mesh::no_boundary);
        continue;
      }
      orientations.insert(link.orientation);
      for (int p = 0; p < power(n, mesh.dim - 1); ++p) {
        ours.push_back(mesh.element_nodes(e)[side_point(side, p, n)]);
        wanted.push_back(firsts[link.rank] + GlobalIndex(link.element) * mesh.nodes_per_element() +
                         side_point(link.side, neighbor_face_point(p, link.orientation, n), n));
      }
    }
  }
  const std::vector<Point> theirs = nodes.fetch(wanted, mesh.nodes);
  double gap = 0.0;
  for (std::size_t i = 0; i < ours.size(); ++i) {
    gap = std::max(gap, periodic_distance(ours[i], theirs[i]));
  }
  EXPECT_LT(gap, 1e-13);
  return orientations;
}

/// Counts each vertex once, and checks that two ranks list the same places in the same order.
double count_vertices(const MeshPart& part) {
  std::vector<Point> places(part.vertex_count);
  const int corners = part.mesh.corners_per_element();
  for (int i = 0; i < int(part.corner_vertices.size()); ++i) {
    places[part.corner_vertices[i]] = corner_position(part.mesh, i / corners, i % corners);
  }
  std::vector<int> holders(part.vertex_count, 1);
  std::vector<int> destinations;
  std::vector<Point> ours;
  for (const SharedVertices& shared : part.shared_vertices) {
    for (const int vertex : shared.vertices) {
      ++holders[vertex];
      destinations.push_back(shared.rank);
      ours.push_back(places[vertex]);
    }
  }
  const std::vector<Point> theirs = Route(destinations, MPI_COMM_WORLD).send(ours);
  EXPECT_EQ(theirs.size(), ours.size());
  for (std::size_t i = 0; i < std::min(ours.size(), theirs.size()); ++i) {
    EXPECT_LT(periodic_distance(ours[i], theirs[i]), 1e-13);
  }
  double count = 0.0;
  for (const int sharers : holders) count += 1.0 / sharers;
  return total(count);
}

int line_count(const MeshPart& part) { return int(total(double(part.line_offsets.size() - 1))); }

TEST(ParallelDistribute, LinksHexahedraInAllEightOrientations) {
  Mesh whole = make_mesh("box", {7, 6, 6}, 2, 1.0);
  rotate_elements(whole, 1);
  const MeshPart part = spread(whole);
  EXPECT_EQ(part.global_element_count, 252);
  EXPECT_NEAR(count_vertices(part), 8 * 7 * 7, 1e-9);
  const std::set<int> orientations = check_links(part);
  for (int turn = 0; turn < 8; ++turn) EXPECT_GT(total(double(orientations.count(turn))), 0.0);
  for (int e = 0; e < part.mesh.element_count(); ++e) {
    EXPECT_EQ(element_center(part.mesh, e), element_center(whole, int(part.global_ids[e])));
  }
}

TEST(ParallelDistribute, JoinsPeriodicBoxesDownToOneCell) {
  for (const std::vector<int>& cells : std::vector<std::vector<int>>{
           {1, 1}, {2, 1}, {2, 2}, {9, 2}, {1, 1, 1}, {2, 1, 2}, {5, 4, 3}, {8, 1, 1}}) {
    Mesh whole = make_mesh("box", cells);
    rotate_elements(whole, 2);
    std::vector<PeriodicPair> pairs{{0, 1}, {3, 2}, {4, 5}};
    pairs.resize(cells.size());
    const MeshPart part = spread(whole, pairs);
    check_links(part);
    for (const SideLink& link : part.links) EXPECT_FALSE(link.is_boundary());
    // A torus has as many vertices as cells.
    EXPECT_NEAR(count_vertices(part), whole.element_count(), 1e-9);
  }
}

TEST(ParallelDistribute, KeepsLinesWholeAndStartsThemAtTheWall) {
  Mesh whole = make_mesh("blunt-cylinder", {12, 40});
  rotate_elements(whole, 3);
  const MeshPart part = spread(whole);
  check_links(part);
  EXPECT_EQ(line_count(part), 12);
  for (std::size_t l = 0; l + 1 < part.line_offsets.size(); ++l) {
    EXPECT_EQ(part.line_offsets[l + 1] - part.line_offsets[l], 40);
    for (int e = part.line_offsets[l]; e < part.line_offsets[l + 1]; ++e) {
      EXPECT_EQ(part.global_ids[e] / 12, e - part.line_offsets[l]);
    }
  }
}

TEST(ParallelDistribute, CutsLinesThatWouldCloseOnThemselves) {
  Mesh whole = make_mesh("cylinder", {96, 2});
  rotate_elements(whole, 4);
  const MeshPart part = spread(whole);
  EXPECT_EQ(line_count(part), 2);
  for (int e = 1; e < part.mesh.element_count(); ++e) {
    if (e % 96 == 0) continue;
    EXPECT_THAT(std::abs(part.global_ids[e] - part.global_ids[e - 1]), testing::AnyOf(1, 95));
  }
}

TEST(ParallelDistribute, FindsWallLinesInAThinExtrusion) {
  EXPECT_EQ(line_count(spread(extrude(make_mesh("blunt-cylinder", {8, 20}), 1, 1e-9))), 8);
}

TEST(ParallelDistribute, BalancesAndCutsFewFacesTheSameWayEachTime) {
  const Mesh whole = make_mesh("box", {90, 90}, 1);
  const MeshPart part = spread(whole);
  const int ranks = size_of(MPI_COMM_WORLD);
  EXPECT_EQ(line_count(part), 8100);
  EXPECT_LE(part.mesh.element_count(), 1.03 * 8100 / ranks);
  double cut = 0.0;
  for (const SideLink& link : part.links) {
    if (!link.is_boundary() && link.rank != rank_of(MPI_COMM_WORLD)) cut += 0.5;
  }
  // Strips would cut 90 faces for each further rank.
  EXPECT_LE(total(cut), 1.4 * 90 * (ranks - 1));
  EXPECT_EQ(spread(whole).global_ids, part.global_ids);
}

TEST(Distribute, RestoresLocalityToAShuffledFile) {
  const Mesh tidy = make_mesh("box", {32, 32}, 1);
  Mesh shuffled = empty_like(tidy);
  for (int i = 0; i < 1024; ++i) {
    const int e = i * 397 % 1024;
    for (int c = 0; c < 4; ++c) {
      shuffled.nodes.push_back(tidy.nodes[4 * e + c]);
      shuffled.corners.push_back(tidy.corners[4 * e + c]);
      shuffled.side_boundaries.push_back(tidy.side_boundaries[4 * e + c]);
    }
  }
  const Mesh sorted = distribute(shuffled, {}, MPI_COMM_SELF).mesh;
  double path = 0.0;
  for (int e = 1; e < 1024; ++e) {
    path += norm(element_center(sorted, e) - element_center(sorted, e - 1));
  }
  EXPECT_LT(path / 1023, 2.0 / 32);
  EXPECT_EQ(distribute(tidy, {}, MPI_COMM_SELF).mesh.corners, tidy.corners);
}

TEST(ParallelDistribute, RefusesBrokenMeshesOnEveryRank) {
  Mesh open = make_mesh("box", {2, 2}, 1);
  open.side_boundaries.back() = Mesh::no_boundary;
  EXPECT_THAT(refusal([&] { spread(open); }), HasSubstr("(0.75, 1) of element 4 has no neighbour"));

  Mesh doubled = make_mesh("box", {2, 1}, 1);
  for (int c = 0; c < 4; ++c) {
    doubled.nodes.push_back(doubled.nodes[c]);
    doubled.corners.push_back(doubled.corners[c]);
    doubled.side_boundaries.push_back(doubled.side_boundaries[c]);
  }
  EXPECT_THAT(refusal([&] { spread(doubled); }), HasSubstr("more than two elements"));

  const Mesh bump = make_mesh("bump", {8, 2});
  EXPECT_THAT(refusal([&] { spread(bump, {{2, 3}}); }), HasSubstr("has no image"));
  EXPECT_THAT(refusal([&] { spread(bump, {{0, 2}}); }), HasSubstr("have 2 and 8 faces"));
  EXPECT_THAT(refusal([&] { spread(empty_like(bump)); }), HasSubstr("no elements"));
}

}  // namespace
}  // namespace bowshock::test
