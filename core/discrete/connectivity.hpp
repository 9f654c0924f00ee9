#pragma once

#include <vector>

#include "core/discrete/face_list.hpp"
#include "core/discrete/shape.hpp"

namespace bowshock {

/// One side of an element, as the kernels that go element by element see it.
struct SideRecord {
  int face = 0;
  /// 0 if the element is the face's left one, 1 if its right.
  int flank = 0;
  /// An element; `padded_elements` plus a ghost; or, on a boundary, minus one less its index.
  int neighbor = 0;
  int neighbor_side = 0;

  [[nodiscard]] constexpr bool is_boundary() const { return neighbor < 0; }
  [[nodiscard]] constexpr int boundary() const { return -1 - neighbor; }
};

/// The index arrays that join faces to elements.
struct Connectivity {
  /// (face tile, flank, face point, lane): the place of the first component in the traces.
  /// A spare tile at the end lets a kernel look one tile ahead.
  std::vector<int> slots;
  /// (face tile, face corner, lane): a place in an array of (tile, corner, lane).
  std::vector<int> corner_slots;
  /// (element, side).
  std::vector<SideRecord> sides;

  Connectivity(const Shape& shape, const MeshPart& part, const FaceList& list);
};

/// (point, corner): the multilinear shape functions on a tensor grid of rank `dim`.
std::vector<double> corner_weights(const std::vector<double>& coordinates, int dim);

}  // namespace bowshock
