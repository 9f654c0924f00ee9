#include "core/discrete/connectivity.hpp"

#include <algorithm>

namespace bowshock {

Connectivity::Connectivity(const Shape& shape, const MeshPart& part, const FaceList& list)
    : slots((list.faces.size() + shape.lanes) * 2 * shape.face_points()),
      corner_slots(list.faces.size() * shape.corners() / 2),
      sides(std::size_t(shape.elements) * shape.sides()) {
  const int face_points = shape.face_points();
  const int face_corners = shape.corners() / 2;
  // Backwards, so that a side ends up with its own face and not with a copy that fills a tile.
  for (int f = static_cast<int>(list.faces.size()) - 1; f >= 0; --f) {
    const auto [element, side] = list.faces[f];
    const SideLink& link = part.link(element, side);
    const Offset left = shape.side_slot(element, side);
    Offset right = left;
    SideRecord record{f, 0, -1 - part.mesh.boundary(element, side), link.side};
    if (f < list.halo.first) {
      right = shape.side_slot(link.element, link.side);
      record.neighbor = link.element;
      sides[std::size_t(link.element) * shape.sides() + link.side] = {f, 1, element, side};
    } else if (!link.is_boundary()) {
      const int ghost = std::min(f - list.halo.first, list.halo.count - 1);
      right = shape.ghost_slot(ghost);
      record.neighbor = shape.padded_elements() + ghost;
    }
    sides[std::size_t(element) * shape.sides() + side] = record;

    for (int p = 0; p < face_points; ++p) {
      const Offset theirs = neighbor_face_point(p, link.orientation, shape.n);
      slots[shape.tiled(f, 2 * face_points, p)] = static_cast<int>(left + Offset{p} * shape.lanes);
      slots[shape.tiled(f, 2 * face_points, face_points + p)] =
          static_cast<int>(right + theirs * shape.lanes);
    }
    const int stride = 1 << direction_of(side);
    for (int c = 0; c < face_corners; ++c) {
      const int corner = line_start(c, stride, 2) + end_of(side) * stride;
      corner_slots[shape.tiled(f, face_corners, c)] =
          static_cast<int>(shape.tiled(element, shape.corners(), corner));
    }
  }
}

std::vector<double> corner_weights(const std::vector<double>& coordinates, int dim) {
  const int n = static_cast<int>(coordinates.size());
  std::vector<double> weights;
  for (int point = 0; point < power(n, dim); ++point) {
    for (int corner = 0; corner < (1 << dim); ++corner) {
      double weight = 1.0;
      for (int d = 0; d < dim; ++d) {
        const double x = coordinates[point / power(n, d) % n];
        weight *= 0.5 * (((corner >> d) & 1) != 0 ? 1.0 + x : 1.0 - x);
      }
      weights.push_back(weight);
    }
  }
  return weights;
}

}  // namespace bowshock
