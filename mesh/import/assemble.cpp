#include <algorithm>
#include <map>
#include <unordered_map>

#include "core/error.hpp"
#include "mesh/import/raw_mesh.hpp"
#include "mesh/validity.hpp"

namespace bowshock {
namespace {

constexpr int inside = -1;

/// How one element is taken from a cell.
struct Piece {
  /// For each corner of the element, the cell's corners of which it is the centre, as bits.
  std::vector<unsigned> corners;
  /// For each side, the cell's facet that it lies in, or `inside`.
  std::vector<int> facets;
  std::vector<std::vector<NodeWeight>> weights;
};

unsigned bits_of(const std::vector<int>& corners) {
  unsigned bits = 0;
  for (const int corner : corners) bits |= 1U << unsigned(corner);
  return bits;
}

/// The corners of the smallest edge, facet or cell that has all of `corners`.
unsigned span_of(const CellTopology& cell, unsigned corners) {
  unsigned span = (1U << cell.corners.size()) - 1U;
  for (const std::vector<int>& facet : cell.facets) {
    if ((bits_of(facet) & corners) == corners) span &= bits_of(facet);
  }
  return span;
}

Point center_of(const CellTopology& cell, unsigned corners) {
  Point sum{};
  double count = 0.0;
  for (unsigned c = 0; c < cell.corners.size(); ++c) {
    if (((corners >> c) & 1U) == 0) continue;
    for (int d = 0; d < 3; ++d) sum[d] += cell.corners[c][d];
    count += 1.0;
  }
  return (1.0 / count) * sum;
}

Piece make_piece(const CellType& type, std::vector<unsigned> corners, int degree) {
  const CellTopology& cell = topology_of(type.shape);
  Piece piece{std::move(corners), std::vector<int>(2 * std::size_t(cell.dim), inside), {}};
  for (int side = 0; side < 2 * cell.dim; ++side) {
    unsigned spanned = 0;
    for (int c = 0; c < corners_per_side(cell.dim); ++c) {
      spanned |= piece.corners[side_point(side, c, 2)];
    }
    for (int facet = 0; facet < int(cell.facets.size()); ++facet) {
      if (bits_of(cell.facets[facet]) == spanned) piece.facets[side] = facet;
    }
  }

  // The piece is multilinear in the reference cell, so it keeps the cell's curved shape exactly.
  std::vector<Point> places(power(degree + 1, cell.dim), Point{});
  for (int node = 0; node < int(places.size()); ++node) {
    for (int corner = 0; corner < int(piece.corners.size()); ++corner) {
      places[node] = places[node] + corner_weight(corner, node, degree, cell.dim) /
                                        double(power(degree, cell.dim)) *
                                        center_of(cell, piece.corners[corner]);
    }
  }
  piece.weights = interpolation_weights(type, places);
  return piece;
}

std::vector<Piece> pieces_of(const CellType& type, bool split, int degree) {
  const CellTopology& cell = topology_of(type.shape);
  const unsigned element_corners = 1U << unsigned(cell.dim);
  if (!split) {
    // From the order round a face to the tensor order.
    std::vector<unsigned> corners{1, 2, 8, 4, 16, 32, 128, 64};
    corners.resize(element_corners);
    return {make_piece(type, corners, degree)};
  }

  std::vector<Piece> pieces;
  for (unsigned apex = 0; apex < cell.corners.size(); ++apex) {
    std::vector<unsigned> edges;
    for (unsigned other = 0; other < cell.corners.size(); ++other) {
      const unsigned pair = (1U << apex) | (1U << other);
      if (other != apex && span_of(cell, pair) == pair) edges.push_back(pair);
    }
    std::vector<unsigned> corners(element_corners, 1U << apex);
    for (unsigned corner = 0; corner < element_corners; ++corner) {
      for (unsigned d = 0; d < edges.size(); ++d)
        corners[corner] |= edges[d] * ((corner >> d) & 1U);
      corners[corner] = span_of(cell, corners[corner]);
    }
    pieces.push_back(make_piece(type, corners, degree));
  }
  return pieces;
}

GlobalIndex vertex_at(const int* cell, unsigned corners) {
  std::array<GlobalIndex, 8> spanned{-1, -1, -1, -1, -1, -1, -1, -1};
  for (unsigned c = 0; c < 8; ++c) {
    if (corners == 1U << c) return cell[c];
    if (((corners >> c) & 1U) != 0) spanned[c] = cell[c];
  }
  return derived_vertex(sorted(spanned));
}

/// The faces that are in a group, and which groups turn out to be boundaries.
class NamedFaces {
 public:
  NamedFaces(const RawMesh& raw, int dim) {
    for (const RawMesh::Block& block : raw.blocks) {
      for (std::size_t f = 0; block.type->dim() == dim - 1 && f < block.size(); ++f) {
        if (block.groups[f] == Mesh::no_boundary) continue;
        const SideVertices key = face_key(block.cell(f), block.type->corner_count());
        const int group = faces_.try_emplace(key, Face{block.groups[f], 0}).first->second.group;
        if (group == block.groups[f]) continue;
        throw InputError("the face at " + describe(raw.nodes[block.cell(f)[0]], dim) +
                         " is in both '" + raw.group_names[group] + "' and '" +
                         raw.group_names[block.groups[f]] + "'; put each face in one boundary");
      }
    }
  }

  /// The group of a cell's facet. To be called once for each.
  int claim(const SideVertices& key) {
    const auto face = faces_.find(key);
    if (face == faces_.end()) return Mesh::no_boundary;
    ++face->second.cells;
    return face->second.group;
  }

  /// Turns the groups in `mesh.side_boundaries` into boundaries.
  void name_boundaries(const std::vector<std::string>& names, Mesh& mesh) const {
    std::vector<bool> exterior(names.size(), false);
    for (const auto& [key, face] : faces_) {
      if (face.cells == 1) exterior[face.group] = true;
    }
    std::vector<int> boundaries(names.size(), Mesh::no_boundary);
    for (std::size_t group = 0; group < names.size(); ++group) {
      if (!exterior[group]) continue;
      boundaries[group] = int(mesh.boundary_names.size());
      mesh.boundary_names.push_back(names[group]);
    }
    for (int& boundary : mesh.side_boundaries) {
      if (boundary != Mesh::no_boundary) boundary = boundaries[boundary];
    }
  }

 private:
  struct Face {
    int group;
    int cells;
  };
  std::unordered_map<SideVertices, Face, VertexHash> faces_;
};

/// Moves a 2D mesh that lies in a plane of constant z or y to z = 0.
void flatten(Mesh& mesh) {
  Point low = mesh.nodes[0];
  Point high = low;
  for (const Point& node : mesh.nodes) enclose(node, low, high);
  const Point extent = high - low;
  const int second = extent[2] <= extent[1] ? 1 : 2;
  if (extent[3 - second] > 1e-6 * norm(extent)) {
    throw InputError(
        "it has only surface cells, which do not lie in a plane of constant z; save the volume "
        "cells too (in Gmsh, add a Physical Volume)");
  }
  for (Point& node : mesh.nodes) node = {node[0], node[second], 0.0};
}

void append(const RawMesh& raw, const int* cell, const Piece& piece,
            const std::vector<int>& facet_groups, Mesh& mesh) {
  for (const std::vector<NodeWeight>& weights : piece.weights) {
    Point sum{};
    for (const auto [node, weight] : weights) sum = sum + weight * raw.nodes[cell[node]];
    mesh.nodes.push_back(sum);
  }
  for (const unsigned corners : piece.corners) mesh.corners.push_back(vertex_at(cell, corners));
  for (const int facet : piece.facets) {
    mesh.side_boundaries.push_back(facet == inside ? Mesh::no_boundary : facet_groups[facet]);
  }
}

}  // namespace

Mesh assemble(const RawMesh& raw, bool split) {
  Mesh mesh;
  mesh.dim = raw.dim();
  if (mesh.dim < 2) {
    throw InputError(
        "it has no 2D or 3D cells; mesh the domain and save it too (in Gmsh, add a Physical "
        "Surface or Physical Volume)");
  }

  std::vector<const RawMesh::Block*> blocks;
  bool splitting = false;
  std::size_t cells = 0;
  for (const RawMesh::Block& block : raw.blocks) {
    if (block.type->dim() != mesh.dim) continue;
    blocks.push_back(&block);
    cells += block.size();
    mesh.degree = std::max(mesh.degree, block.type->degree);
    if (block.type->corner_count() == mesh.corners_per_element()) continue;
    splitting = true;
    if (split) continue;
    throw InputError(std::string("it has ") + topology_of(block.type->shape).plural +
                     ", and Bowshock solves on quadrilaterals and hexahedra; set mesh.split = true "
                     "to split them, or remesh");
  }
  if (GlobalIndex(cells) * (splitting ? mesh.corners_per_element() : 1) > max_elements_per_rank) {
    throw InputError("it has more than " + std::to_string(max_elements_per_rank) + " elements");
  }

  NamedFaces faces(raw, mesh.dim);
  std::map<const CellType*, std::vector<Piece>> pieces;
  std::vector<int> facet_groups;
  for (const RawMesh::Block* block : blocks) {
    std::vector<Piece>& cut = pieces[block->type];
    if (cut.empty()) cut = pieces_of(*block->type, splitting, mesh.degree);
    for (std::size_t c = 0; c < block->size(); ++c) {
      facet_groups.clear();
      for (const std::vector<int>& facet : topology_of(block->type->shape).facets) {
        facet_groups.push_back(faces.claim(facet_key(block->cell(c), facet)));
      }
      for (const Piece& piece : cut) append(raw, block->cell(c), piece, facet_groups, mesh);
    }
  }
  faces.name_boundaries(raw.group_names, mesh);
  if (mesh.dim == 2) flatten(mesh);
  return mesh;
}

}  // namespace bowshock
