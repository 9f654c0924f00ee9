#include <algorithm>
#include <map>
#include <unordered_map>

#include "core/error.hpp"
#include "mesh/import/pieces.hpp"
#include "mesh/import/raw_mesh.hpp"
#include "mesh/transform.hpp"
#include "mesh/validity.hpp"

namespace bowshock {
namespace {

/// The faces that are in a group, and which groups turn out to be boundaries.
class NamedFaces {
 public:
  NamedFaces(const RawMesh& raw, Mesh& mesh) : raw_(raw), dim_(mesh.dim) {
    for (const RawMesh::Block& block : raw.blocks) {
      for (std::size_t f = 0; block.type->dim() == dim_ - 1 && f < block.size(); ++f) {
        const SideVertices key = face_key(block.cell(f), block.type->corner_count());
        if (block.groups[f] == Mesh::no_boundary || is_collapsed(key, dim_)) continue;
        std::vector<int>& groups = faces_[key].groups;
        if (std::count(groups.begin(), groups.end(), block.groups[f]) == 0)
          groups.push_back(block.groups[f]);
      }
    }
    raw.for_each_cell([&](const CellType& type, const int* cell) {
      for (const std::vector<int>& facet : topology_of(type.shape).facets) {
        if (const auto face = faces_.find(facet_key(cell, facet)); face != faces_.end())
          ++face->second.cells;
      }
    });
    name_boundaries(mesh);
  }

  /// The boundary of a cell's facet. To be called once for each, in the order of the cells.
  int claim(const SideVertices& key) {
    const auto found = faces_.find(key);
    if (found == faces_.end()) return Mesh::no_boundary;
    Face& face = found->second;
    std::vector<int> groups;
    std::copy_if(face.groups.begin(), face.groups.end(), std::back_inserter(groups),
                 [&](int group) { return boundaries_[group] != Mesh::no_boundary; });
    if (groups.size() < 2) return groups.empty() ? Mesh::no_boundary : boundaries_[groups[0]];
    if (groups.size() == 2 && face.cells == 2 && is_plate(groups[0]) && is_plate(groups[1]))
      return boundaries_[groups[face.claims++]];
    throw InputError("the face at " + describe(raw_.nodes[key.back()], dim_) + " is in both '" +
                     raw_.group_names[groups[0]] + "' and '" + raw_.group_names[groups[1]] +
                     "'; put each face in one boundary");
  }

 private:
  struct Face {
    std::vector<int> groups;
    int cells = 0;
    int claims = 0;
  };

  [[nodiscard]] bool is_plate(int group) const { return raw_.plates.count(group) > 0; }

  void name_boundaries(Mesh& mesh) {
    std::vector<bool> bounds(raw_.group_names.size(), false);
    for (const auto& [key, face] : faces_) {
      for (const int group : face.groups) {
        if (face.cells == 1 || (face.cells == 2 && is_plate(group))) bounds[group] = true;
      }
    }
    for (std::size_t group = 0; group < bounds.size(); ++group) {
      boundaries_.push_back(bounds[group]
                                ? boundary_index(mesh.boundary_names, raw_.group_names[group])
                                : Mesh::no_boundary);
    }
  }

  const RawMesh& raw_;
  int dim_;
  std::unordered_map<SideVertices, Face, VertexHash> faces_;
  /// Of each group.
  std::vector<int> boundaries_;
};

/// A cell may repeat a node only by shrinking edges. Any other is twisted through itself, though
/// its Jacobian may be positive wherever that is sampled.
void check_repeats(const RawMesh& raw, const CellType& type, const int* cell) {
  const int* end = cell + type.corner_count();
  for (int corner = 0; corner < type.corner_count(); ++corner) {
    const int node = cell[corner];
    if (std::count(cell, end, node) == 1) continue;
    bool is_shrunk = false;
    for (const auto& [a, b] : edges_of(type.shape))
      is_shrunk = is_shrunk || ((a == corner || b == corner) && cell[a] == cell[b]);
    for (const std::vector<int>& facet : topology_of(type.shape).facets) {
      const auto is_at = [&](int place) { return cell[facet[place]] == node; };
      if (facet.size() == 4 && is_at(0) == is_at(2) && is_at(1) == is_at(3) && is_at(0) != is_at(1))
        is_shrunk = false;
    }
    if (is_shrunk) continue;
    throw InputError("a cell has the node at " + describe(raw.nodes[node], type.dim()) +
                     " at two corners that no edge joins; mend the mesh there");
  }
}

void mark_collapsed_sides(Mesh& mesh) {
  for (int e = 0; e < mesh.element_count(); ++e) {
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      if (!is_collapsed(side_vertices(mesh, e, side), mesh.dim)) continue;
      mesh.side_boundaries[std::size_t(e) * mesh.sides_per_element() + side] =
          boundary_index(mesh.boundary_names, collapsed_name);
    }
  }
}

/// Moves a 2D mesh that lies in a plane of one constant coordinate to z = 0.
void flatten(Mesh& mesh) {
  Point low = mesh.nodes[0];
  Point high = low;
  for (const Point& node : mesh.nodes) enclose(node, low, high);
  const Point extent = high - low;
  const int flat = extent[2] <= std::min(extent[0], extent[1]) ? 2 : extent[1] <= extent[0] ? 1 : 0;
  if (extent[flat] > 1e-6 * norm(extent)) {
    throw InputError(
        "it has only surface cells, which do not lie in a plane of constant x, y or z; save the "
        "volume "
        "cells too (in Gmsh, add a Physical Volume)");
  }
  for (Point& node : mesh.nodes) node = {node[flat == 0 ? 1 : 0], node[flat == 2 ? 1 : 2], 0.0};
}

void add_element(const RawMesh& raw, const int* cell, const Piece& piece,
                 const std::vector<int>& facet_groups, Mesh& mesh) {
  for (const std::vector<NodeWeight>& weights : piece.weights) {
    Point sum{};
    for (const auto [node, weight] : weights) sum = sum + weight * raw.nodes[cell[node]];
    mesh.nodes.push_back(sum);
  }
  for (const unsigned corners : piece.corners) mesh.corners.push_back(vertex_at(cell, corners));
  for (const int facet : piece.facets) {
    mesh.side_boundaries.push_back(facet == Piece::inside ? Mesh::no_boundary
                                                          : facet_groups[facet]);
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
  for (const RawMesh::Block& block : raw.blocks) {
    if (block.type->dim() != mesh.dim) continue;
    blocks.push_back(&block);
    mesh.degree = std::max(mesh.degree, block.type->degree);
    if (block.type->corner_count() == mesh.corners_per_element()) continue;
    splitting = true;
    if (split) continue;
    throw InputError(std::string("it has ") + topology_of(block.type->shape).plural +
                     ", and Bowshock solves on quadrilaterals and hexahedra; set mesh.split = true "
                     "to split them, or remesh");
  }
  std::map<const CellType*, std::vector<Piece>> pieces;
  std::size_t elements = 0;
  for (const RawMesh::Block* block : blocks) {
    std::vector<Piece>& cut = pieces[block->type];
    if (cut.empty()) cut = pieces_of(*block->type, splitting, mesh.degree);
    elements += block->size() * cut.size();
  }
  if (GlobalIndex(elements) > max_elements_per_rank) {
    throw InputError("it has more than " + std::to_string(max_elements_per_rank) + " elements");
  }

  NamedFaces faces(raw, mesh);
  std::vector<int> facet_groups;
  for (const RawMesh::Block* block : blocks) {
    const std::vector<Piece>& cut = pieces[block->type];
    for (std::size_t c = 0; c < block->size(); ++c) {
      check_repeats(raw, *block->type, block->cell(c));
      facet_groups.clear();
      for (const std::vector<int>& facet : topology_of(block->type->shape).facets) {
        facet_groups.push_back(faces.claim(facet_key(block->cell(c), facet)));
      }
      for (const Piece& piece : cut) add_element(raw, block->cell(c), piece, facet_groups, mesh);
    }
  }
  mark_collapsed_sides(mesh);
  if (mesh.dim == 2) flatten(mesh);
  return mesh;
}

}  // namespace bowshock
