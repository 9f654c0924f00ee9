#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "io/mesh/formats.hpp"
#include "io/mesh/gmsh_types.hpp"

namespace bowshock {
namespace {

/// The file's nodes, each once, and which of them each (element, node) is, from 1.
struct SharedNodes {
  std::vector<Point> positions;
  std::vector<std::size_t> numbers;
};

/// Elements that share a node give it the same weights on the same vertices.
SharedNodes share_nodes(const Mesh& mesh) {
  SharedNodes shared;
  std::unordered_map<GlobalIndex, std::size_t> known;
  for (std::size_t i = 0; i < mesh.nodes.size(); ++i) {
    const std::size_t first_corner = i / mesh.nodes_per_element() * mesh.corners_per_element();
    std::array<GlobalIndex, 8> terms{};
    for (int c = 0; c < mesh.corners_per_element(); ++c) {
      const int weight = corner_weight(c, int(i % mesh.nodes_per_element()), mesh.degree, mesh.dim);
      if (weight == 0) continue;
      terms[c] = derived_vertex(std::array<GlobalIndex, 2>{mesh.corners[first_corner + c], weight});
    }
    const auto [entry, is_new] = known.try_emplace(derived_vertex(sorted(terms)), known.size() + 1);
    if (is_new) shared.positions.push_back(mesh.nodes[i]);
    shared.numbers.push_back(entry->second);
  }
  return shared;
}

/// The elements, or the faces of one boundary. Each is an entity and a physical group.
struct Entity {
  int dim;
  int number;
  std::string name;
  std::vector<std::size_t> nodes;
};

const std::pair<const int, CellType>& complete_type(int dim, int degree) {
  const CellShape shape =
      std::array{CellShape::line, CellShape::quadrilateral, CellShape::hexahedron}.at(dim - 1);
  return *std::find_if(gmsh_types().begin(), gmsh_types().end(), [&](const auto& entry) {
    return entry.second.shape == shape && entry.second.node_count() == power(degree + 1, dim) &&
           entry.second.degree == degree;
  });
}

std::vector<Entity> collect_entities(const Mesh& mesh, const SharedNodes& shared) {
  std::vector<Entity> entities;
  for (const std::string& name : mesh.boundary_names) {
    entities.push_back({mesh.dim - 1, int(entities.size()) + 1, name, {}});
  }
  entities.push_back({mesh.dim, int(entities.size()) + 1, "fluid", {}});

  const int n = mesh.degree + 1;
  const CellType& cell = complete_type(mesh.dim, mesh.degree).second;
  const CellType& face = complete_type(mesh.dim - 1, mesh.degree).second;
  for (int e = 0; e < mesh.element_count(); ++e) {
    const std::size_t* numbers = &shared.numbers[std::size_t(e) * mesh.nodes_per_element()];
    for (const auto& [i, j, k] : cell.nodes) {
      entities.back().nodes.push_back(numbers[i + n * (j + n * k)]);
    }
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      if (mesh.boundary(e, side) == Mesh::no_boundary) continue;
      for (const LatticePoint& node : face.nodes) {
        entities[mesh.boundary(e, side)].nodes.push_back(
            numbers[side_point(side, node[0] + n * node[1], n)]);
      }
    }
  }
  return entities;
}

void write_entities(const std::vector<Entity>& entities, const SharedNodes& shared,
                    std::ostream& stream) {
  stream << "$PhysicalNames\n" << entities.size() << '\n';
  std::array<int, 4> counts{};
  for (const Entity& entity : entities) {
    stream << fmt::format("{} {} \"{}\"\n", entity.dim, entity.number, entity.name);
    ++counts[entity.dim];
  }
  stream << fmt::format("$EndPhysicalNames\n$Entities\n{}\n", fmt::join(counts, " "));
  for (const Entity& entity : entities) {
    Point low = shared.positions[entity.nodes.empty() ? 0 : entity.nodes[0] - 1];
    Point high = low;
    for (const std::size_t node : entity.nodes) enclose(shared.positions[node - 1], low, high);
    stream << fmt::format("{0} {1} {2} 1 {0} 0\n", entity.number, fmt::join(low, " "),
                          fmt::join(high, " "));
  }
  stream << "$EndEntities\n";
}

void write_elements(const std::vector<Entity>& entities, int degree, std::ostream& stream) {
  std::size_t total = 0;
  for (const Entity& entity : entities)
    total += entity.nodes.size() / power(degree + 1, entity.dim);
  stream << fmt::format("$Elements\n{0} {1} 1 {1}\n", entities.size(), total);
  std::size_t number = 0;
  for (const Entity& entity : entities) {
    const auto& [type_number, type] = complete_type(entity.dim, degree);
    stream << fmt::format("{} {} {} {}\n", entity.dim, entity.number, type_number,
                          entity.nodes.size() / type.nodes.size());
    for (auto cell = entity.nodes.begin(); cell != entity.nodes.end(); cell += type.node_count()) {
      stream << fmt::format("{} {}\n", ++number, fmt::join(cell, cell + type.node_count(), " "));
    }
  }
  stream << "$EndElements\n";
}

}  // namespace

void write_gmsh(const Mesh& mesh, std::ostream& stream) {
  const SharedNodes shared = share_nodes(mesh);
  const std::vector<Entity> entities = collect_entities(mesh, shared);
  stream << "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n";
  write_entities(entities, shared, stream);

  stream << fmt::format("$Nodes\n1 {0} 1 {0}\n{1} {2} 0 {0}\n", shared.positions.size(), mesh.dim,
                        entities.back().number);
  for (std::size_t node = 1; node <= shared.positions.size(); ++node) stream << node << '\n';
  for (const auto& [x, y, z] : shared.positions) stream << fmt::format("{} {} {}\n", x, y, z);
  stream << "$EndNodes\n";
  write_elements(entities, mesh.degree, stream);
}

}  // namespace bowshock
