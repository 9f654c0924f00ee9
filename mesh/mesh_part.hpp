#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace bowshock {

/// What lies beyond one side of an element.
struct SideLink {
  /// The neighbour's owner; negative on a boundary that is not periodic.
  int rank = -1;
  /// The neighbour's index on its owner.
  int element = -1;
  int side = -1;
  /// The `turn` of `neighbor_face_point`, from our face points to the neighbour's.
  int orientation = 0;

  [[nodiscard]] bool is_boundary() const { return rank < 0; }
};

/// Local vertices that `rank` holds too. Both ranks list them in the same order.
struct SharedVertices {
  int rank = 0;
  std::vector<int> vertices;
};

/// One rank's elements and their connections. It may hold no elements.
struct MeshPart {
  Mesh mesh;
  /// (element, corner): where the file has them, if `snap_to_plane` has moved any; else empty.
  std::vector<Point> given_corners;
  /// Each element's position in the whole mesh, whatever the number of ranks.
  std::vector<GlobalIndex> global_ids;
  GlobalIndex global_element_count = 0;
  /// (element, side). Periodic sides are linked like interior ones.
  std::vector<SideLink> links;
  /// Line l is the elements from `line_offsets[l]` up to `line_offsets[l + 1]`: a chain of thin
  /// cells, each joined to the next by its largest face. Other elements are lines of one.
  std::vector<int> line_offsets;
  /// (element, corner): local vertex numbers below `vertex_count`; periodic images are one vertex.
  std::vector<int> corner_vertices;
  int vertex_count = 0;
  /// In ascending order of rank.
  std::vector<SharedVertices> shared_vertices;

  [[nodiscard]] const SideLink& link(int element, int side) const {
    return links[static_cast<std::size_t>(element) * mesh.sides_per_element() + side];
  }
};

}  // namespace bowshock
