#include "core/discrete/face_list.hpp"

#include <algorithm>
#include <tuple>

#include "core/collective.hpp"

namespace bowshock {

FaceList::FaceList(const MeshPart& part, int lanes, MPI_Comm comm) {
  const Mesh& mesh = part.mesh;
  const int rank = rank_of(comm);
  std::vector<ElementSide> inner;
  std::vector<ElementSide> shared;
  std::vector<std::vector<ElementSide>> outer(mesh.boundary_names.size());

  // A tile of faces takes the same side of consecutive elements, so that its lanes are neighbours
  // in memory too; tiles follow the order of the elements, so that they meet them in cache.
  std::vector<std::vector<ElementSide>> waiting(mesh.sides_per_element());
  for (int e = 0; e < mesh.element_count(); ++e) {
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      const SideLink& link = part.link(e, side);
      if (link.is_boundary()) {
        outer[mesh.boundary(e, side)].push_back({e, side});
      } else if (link.rank != rank) {
        shared.push_back({e, side});
      } else if (std::tuple(end_of(side), link.element, side) >
                 std::tuple(end_of(link.side), e, link.side)) {
        waiting[side].push_back({e, side});
      }
      if (static_cast<int>(waiting[side].size()) == lanes) {
        inner.insert(inner.end(), waiting[side].begin(), waiting[side].end());
        waiting[side].clear();
      }
    }
  }
  for (const std::vector<ElementSide>& rest : waiting)
    inner.insert(inner.end(), rest.begin(), rest.end());

  // Both ranks order their faces as the lower one numbers them.
  const auto key = [&](const ElementSide& face) {
    const SideLink& link = part.link(face.element, face.side);
    return rank < link.rank ? std::tuple(link.rank, face.element, face.side)
                            : std::tuple(link.rank, link.element, link.side);
  };
  std::sort(shared.begin(), shared.end(),
            [&](const ElementSide& a, const ElementSide& b) { return key(a) < key(b); });
  neighborhood.comm = comm;
  for (const ElementSide& face : shared)
    neighborhood.add_item(part.link(face.element, face.side).rank);

  const auto append = [&](const std::vector<ElementSide>& group) {
    const FaceRange range{static_cast<int>(faces.size()), static_cast<int>(group.size())};
    faces.insert(faces.end(), group.begin(), group.end());
    while (faces.size() % lanes != 0) faces.push_back(group.back());
    return range;
  };
  interior = append(inner);
  halo = append(shared);
  all_boundaries.first = static_cast<int>(faces.size());
  for (const std::vector<ElementSide>& group : outer) boundaries.push_back(append(group));
  all_boundaries.count = static_cast<int>(faces.size()) - all_boundaries.first;
}

}  // namespace bowshock
