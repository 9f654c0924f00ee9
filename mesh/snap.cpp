#include "mesh/snap.hpp"

#include <cmath>

#include "core/analysis/bounding_box.hpp"
#include "mesh/sides.hpp"

namespace bowshock {
namespace {

/// Elements that touch the plane with a corner alone must follow, so nodes go by their place.
void move_nodes(MeshPart& part, int direction, double plane, double reach) {
  constexpr double largest_share = 0.01;
  Mesh& mesh = part.mesh;
  const bool is_first = part.given_corners.empty();
  for (int element = 0; element < mesh.element_count(); ++element) {
    for (int corner = 0; is_first && corner < mesh.corners_per_element(); ++corner)
      part.given_corners.push_back(corner_position(mesh, element, corner));
    const double limit =
        std::min(reach, largest_share * element_box(mesh, element).extent()[direction]);
    for (int node = 0; node < mesh.nodes_per_element(); ++node) {
      double& place = mesh.nodes[std::size_t(element) * mesh.nodes_per_element() + node][direction];
      if (std::abs(place - plane) <= limit) place = plane;
    }
  }
}

}  // namespace

void snap_to_plane(MeshPart& part, int boundary, MPI_Comm comm) {
  const double tolerance = snap_tolerance * norm(mesh_box(part.mesh, comm).extent());
  const BoundingBox box = box_of(boundary_nodes(part.mesh, boundary), comm);
  for (int d = 0; d < part.mesh.dim && !box.is_empty(); ++d) {
    const auto reach_from = [&](double plane) {
      return std::max(box.upper[d] - plane, plane - box.lower[d]);
    };
    const double plane = reach_from(0.0) <= tolerance ? 0.0 : 0.5 * (box.lower[d] + box.upper[d]);
    const double reach = reach_from(plane);
    // A boundary that is thin in every direction, as a narrow channel's, has no one plane.
    if (reach > 0.0 && reach <= tolerance && reach < 1e-3 * norm(box.extent()))
      move_nodes(part, d, plane, 2.0 * reach);
  }
}

}  // namespace bowshock
