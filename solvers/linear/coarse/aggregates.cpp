#include "solvers/linear/coarse/aggregates.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "core/collective.hpp"

namespace bowshock {
namespace {

/// The patches next to one, and the area that it shares with each.
using Contacts = std::map<int, double>;

std::vector<Contacts> element_contacts(const DeviceGrid& space) {
  const Shape& shape = space.grid.shape;
  const Mesh& mesh = space.problem.part.mesh;
  const ElementMap at_center(mesh, std::vector{0.0});
  std::vector<Contacts> contacts(shape.elements);
  for (int element = 0; element < shape.elements; ++element) {
    const MapPoint center = at_center(element)[0];
    for (int side = 0; side < shape.sides(); ++side) {
      const int neighbor = space.side(element, side).neighbor;
      // Coordinates jump across a periodic boundary, so no patch spans one.
      if (mesh.boundary(element, side) >= 0 || neighbor >= shape.elements) continue;
      const double area = norm(center.area_vector(direction_of(side)));
      contacts[element][neighbor] += area;
      contacts[neighbor][element] += area;
    }
  }
  return contacts;
}

/// Returns each patch's new number, and leaves the new patches' contacts.
std::vector<int> join_pairs(std::vector<Contacts>& contacts) {
  constexpr int single = -1;
  std::vector<int> joined(contacts.size(), single);
  int count = 0;
  for (std::size_t patch = 0; patch < contacts.size(); ++patch) {
    if (joined[patch] != single) continue;
    // The first of nearly equal contacts wins, which keeps the pattern of a regular mesh regular.
    constexpr double clear_lead = 1.3;
    int partner = single;
    double widest = 0.0;
    for (const auto& [other, area] : contacts[patch]) {
      if (joined[other] != single || area <= clear_lead * widest) continue;
      partner = other;
      widest = area;
    }
    if (partner != single) joined[partner] = count;
    joined[patch] = count++;
  }

  std::vector<Contacts> merged(count);
  for (std::size_t patch = 0; patch < contacts.size(); ++patch) {
    for (const auto& [other, area] : contacts[patch]) {
      if (joined[other] != joined[patch]) merged[joined[patch]][joined[other]] += area;
    }
  }
  contacts = std::move(merged);
  return joined;
}

}  // namespace

Aggregates::Aggregates(const DeviceGrid& space, int wanted) {
  const Shape& shape = space.grid.shape;
  MPI_Comm comm = space.problem.comm;
  of_element.resize(shape.elements);
  std::iota(of_element.begin(), of_element.end(), 0);
  auto total = double(space.problem.part.global_element_count);
  own = shape.elements;
  std::vector<Contacts> contacts;
  if (total > wanted) contacts = element_contacts(space);
  for (double before = HUGE_VAL; total > wanted && total < before;) {
    const std::vector<int> joined = join_pairs(contacts);
    for (int& patch : of_element) patch = joined[patch];
    own = static_cast<int>(contacts.size());
    before = std::exchange(total, global_sum(own, comm));
  }

  count = static_cast<int>(total);
  MPI_Scan(&own, &first, 1, MPI_INT, MPI_SUM, comm);
  first -= own;
  for (int& patch : of_element) patch += first;

  std::vector<double> outgoing(shape.ghosts);
  for (int ghost = 0; ghost < shape.ghosts; ++ghost) {
    outgoing[ghost] = of_element[space.halo_face(ghost).element];
  }
  of_element.resize(shape.padded_elements(), -1);
  for (const double patch : space.faces.neighborhood.swap(outgoing, 1))
    of_element.push_back(static_cast<int>(patch));
}

}  // namespace bowshock
