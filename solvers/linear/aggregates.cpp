#include "solvers/linear/aggregates.hpp"

#include "core/collective.hpp"

namespace bowshock {

Aggregates::Aggregates(const DeviceGrid& space, int wanted) {
  constexpr int unassigned = -1;
  const Shape& shape = space.grid.shape;
  const auto patch_size =
      static_cast<std::size_t>((space.problem.part.global_element_count + wanted - 1) / wanted);
  of_element.assign(shape.padded_elements() + shape.ghosts, unassigned);

  int own = 0;
  for (int seed = 0; seed < shape.elements; ++seed) {
    if (of_element[seed] != unassigned) continue;
    std::vector<int> patch{seed};
    of_element[seed] = own;
    int adjacent = own;
    for (std::size_t i = 0; i < patch.size(); ++i) {
      for (int side = 0; side < shape.sides() && patch.size() < patch_size; ++side) {
        const int neighbor = space.side(patch[i], side).neighbor;
        if (neighbor < 0 || neighbor >= shape.elements) continue;
        if (of_element[neighbor] == unassigned) {
          of_element[neighbor] = own;
          patch.push_back(neighbor);
        } else if (of_element[neighbor] != own) {
          adjacent = of_element[neighbor];
        }
      }
    }
    // A scrap between earlier patches joins one of them.
    if (adjacent != own && 2 * patch.size() < patch_size) {
      for (const int element : patch) of_element[element] = adjacent;
    } else {
      ++own;
    }
  }

  int through_ours = 0;
  MPI_Scan(&own, &through_ours, 1, MPI_INT, MPI_SUM, space.problem.comm);
  count = static_cast<int>(global_sum(own, space.problem.comm));
  for (int element = 0; element < shape.elements; ++element)
    of_element[element] += through_ours - own;

  std::vector<double> outgoing(shape.ghosts);
  for (int ghost = 0; ghost < shape.ghosts; ++ghost) {
    outgoing[ghost] = of_element[space.faces.faces[space.faces.halo.first + ghost].element];
  }
  const std::vector<double> incoming = space.faces.neighborhood.swap(outgoing, 1);
  for (int ghost = 0; ghost < shape.ghosts; ++ghost) {
    of_element[shape.padded_elements() + ghost] = static_cast<int>(incoming[ghost]);
  }
}

}  // namespace bowshock
