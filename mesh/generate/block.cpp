#include "mesh/generate/block.hpp"

#include <cstring>
#include <unordered_map>

#include "mesh/sides.hpp"
#include "mesh/transform.hpp"

namespace bowshock {
namespace {

using PositionBits = std::array<GlobalIndex, 3>;

PositionBits bits_of(const Point& position) {
  // Adding zero turns -0 into +0.
  const Point plain = position + Point{};
  PositionBits bits{};
  std::memcpy(bits.data(), plain.data(), sizeof(bits));
  return bits;
}

void append_element(const Block& block, const std::array<int, 3>& cell, Mesh& mesh) {
  GridPoint point;
  point.degree = mesh.degree;
  for (int node = 0; node < mesh.nodes_per_element(); ++node) {
    point.index = split_index(node, mesh.degree + 1);
    for (int d = 0; d < mesh.dim; ++d) {
      point.index[d] += cell[d] * mesh.degree;
      point.last[d] = block.cells[d] * mesh.degree;
    }
    mesh.nodes.push_back(block.position(point) + Point{});
  }
  for (int side = 0; side < mesh.sides_per_element(); ++side) {
    const int d = direction_of(side);
    const bool outer = cell[d] == end_of(side) * (block.cells[d] - 1);
    const std::string name = outer ? block.boundary(side, cell) : std::string();
    mesh.side_boundaries.push_back(name.empty() ? Mesh::no_boundary
                                                : boundary_index(mesh.boundary_names, name));
  }
}

}  // namespace

double GridPoint::between(int direction, const std::vector<double>& vertices) const {
  const int cell = index[direction] / degree;
  const int step = index[direction] % degree;
  if (step == 0) return vertices[cell];
  return vertices[cell] + (vertices[cell + 1] - vertices[cell]) * step / degree;
}

decltype(Block::boundary) whole_sides(std::vector<std::string> names) {
  return [names = std::move(names)](int side, const std::array<int, 3>&) { return names[side]; };
}

Mesh assemble_blocks(int dim, int degree, std::vector<std::string> names,
                     const std::vector<Block>& blocks) {
  Mesh mesh{dim, degree, {}, {}, {}, std::move(names)};
  std::unordered_map<PositionBits, GlobalIndex, VertexHash> vertices;
  for (const Block& block : blocks) {
    const auto [ni, nj, nk] = block.cells;
    for (int cell = 0; cell < ni * nj * (dim == 3 ? nk : 1); ++cell) {
      const int element = mesh.element_count();
      append_element(block, {cell % ni, cell / ni % nj, cell / (ni * nj)}, mesh);
      for (int corner = 0; corner < mesh.corners_per_element(); ++corner) {
        const PositionBits key = bits_of(corner_position(mesh, element, corner));
        mesh.corners.push_back(vertices.try_emplace(key, vertices.size()).first->second);
      }
    }
  }
  return mesh;
}

}  // namespace bowshock
