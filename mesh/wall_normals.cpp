#include "mesh/wall_normals.hpp"

#include <map>
#include <numeric>
#include <unordered_set>

#include "mesh/curving/curve_walls.hpp"
#include "mesh/curving/surface.hpp"
#include "mesh/parallel/route.hpp"

namespace bowshock {
namespace {

struct NumberedFace {
  GlobalIndex number;
  SurfaceFace face;
};

GlobalIndex number_of(const MeshPart& part, int element, int side) {
  return part.global_ids[element] * part.mesh.sides_per_element() + side;
}

SurfaceFace surface_face(const Mesh& mesh, int element, int side, bool on_wall) {
  SurfaceFace face;
  face.on_wall = on_wall;
  const SideVertices vertices = side_vertices(mesh, element, side);
  for (const int c : {0, 1, 3, 2}) {
    if (c >= corners_per_side(mesh.dim)) break;
    face.add_corner(vertices[c], corner_position(mesh, element, side_point(side, c, 2)));
  }
  face.finish(element_center(mesh, element));
  return face;
}

/// Adds every rank's boundary faces for which `wanted` holds.
template <class Wanted>
void gather_faces(const MeshPart& part, int wall, const Wanted& wanted, MPI_Comm comm,
                  std::map<GlobalIndex, SurfaceFace>& faces) {
  const Mesh& mesh = part.mesh;
  std::vector<NumberedFace> ours;
  for (int e = 0; e < mesh.element_count(); ++e) {
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      if (mesh.boundary(e, side) == Mesh::no_boundary) continue;
      const SurfaceFace face = surface_face(mesh, e, side, mesh.boundary(e, side) == wall);
      if (wanted(face)) ours.push_back({number_of(part, e, side), face});
    }
  }
  const BlockLayout layout(GlobalIndex(ours.size()), comm);
  std::vector<GlobalIndex> all(layout.total());
  std::iota(all.begin(), all.end(), 0);
  for (const auto& [number, face] : layout.fetch(all, ours)) faces[number] = face;
}

/// Exact on a circle or a sphere, for the point of it that lies radially above the face's.
std::vector<Point> interpolate(const std::array<Point, 4>& corners, int dim,
                               const std::vector<double>& coordinates) {
  const auto between = [](const Point& low, const Point& high, double x) {
    return 0.5 * ((1.0 - x) * low + (1.0 + x) * high);
  };
  std::vector<Point> normals;
  for (const double b : dim == 2 ? std::vector{-1.0} : coordinates) {
    for (const double a : coordinates) {
      Point normal =
          between(between(corners[0], corners[1], a), between(corners[3], corners[2], a), b);
      if (dim == 2) normal[2] = 0.0;
      normals.push_back(normalized(normal));
    }
  }
  return normals;
}

}  // namespace

std::vector<FaceNormals> reconstruct_wall_normals(const MeshPart& part, int boundary,
                                                  const std::vector<double>& coordinates,
                                                  MPI_Comm comm) {
  // Sorting the faces by their place in the whole mesh fixes the order of every sum.
  std::map<GlobalIndex, SurfaceFace> numbered;
  gather_faces(
      part, boundary, [](const SurfaceFace& face) { return face.on_wall; }, comm, numbered);
  std::unordered_set<GlobalIndex> wall_vertices;
  for (const auto& [number, face] : numbered) {
    wall_vertices.insert(face.vertices.begin(), face.vertices.end());
  }
  const auto touches_wall = [&](const SurfaceFace& face) {
    return !face.on_wall && std::any_of(face.vertices.begin(), face.vertices.end(),
                                        [&](GlobalIndex v) { return wall_vertices.count(v) > 0; });
  };
  gather_faces(part, boundary, touches_wall, comm, numbered);

  std::vector<GlobalIndex> numbers;
  std::vector<SurfaceFace> faces;
  for (const auto& [number, face] : numbered) {
    numbers.push_back(number);
    faces.push_back(face);
  }
  const auto corners = corner_normals(faces, radians(default_sharp_angle));

  std::vector<FaceNormals> result;
  for (int e = 0; e < part.mesh.element_count(); ++e) {
    for (int side = 0; side < part.mesh.sides_per_element(); ++side) {
      if (part.mesh.boundary(e, side) != boundary) continue;
      const auto found = std::lower_bound(numbers.begin(), numbers.end(), number_of(part, e, side));
      result.push_back(
          {e, side, interpolate(corners[found - numbers.begin()], part.mesh.dim, coordinates)});
    }
  }
  return result;
}

}  // namespace bowshock
