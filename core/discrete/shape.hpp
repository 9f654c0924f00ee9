#pragma once

#include <cstddef>

#include "mesh/reference_element.hpp"

namespace bowshock {

using Offset = std::ptrdiff_t;

/// The place of entry `index` of item `item`, in an array of (tile, entry, lane) with `width`
/// entries an item.
constexpr Offset tiled_place(int lanes, int item, int width, int index = 0) {
  return (Offset{item / lanes} * width + index) * lanes + item % lanes;
}

/// The sizes of one rank's fields at one order, and where their entries lie. Elements are grouped
/// in tiles of `lanes`, and the lane is always the fastest index:
///   a field   (tile, variable, point, lane)
///   traces    (tile, side, component, face point, lane), and then the faces of other ranks
/// A trace's components are the variables and, with diffusion, their outward derivatives. Common
/// values have the same shape, and hold the outward flux and, with diffusion, the common solution.
struct Shape {
  int dim = 2;
  int n = 1;
  int variables = 1;
  bool diffusive = false;
  int lanes = 1;
  int elements = 0;
  /// Faces shared with other ranks.
  int ghosts = 0;

  [[nodiscard]] constexpr int face_points() const { return dim == 2 ? n : n * n; }
  [[nodiscard]] constexpr int points() const { return n * face_points(); }
  [[nodiscard]] constexpr int sides() const { return 2 * dim; }
  [[nodiscard]] constexpr int corners() const { return 1 << dim; }
  [[nodiscard]] constexpr int components() const { return diffusive ? 2 * variables : variables; }
  [[nodiscard]] constexpr int tiles_for(int count) const { return (count + lanes - 1) / lanes; }
  [[nodiscard]] constexpr int tiles() const { return tiles_for(elements); }
  [[nodiscard]] constexpr int padded_elements() const { return tiles() * lanes; }

  [[nodiscard]] constexpr Offset tiled(int item, int width, int index = 0) const {
    return tiled_place(lanes, item, width, index);
  }
  /// The place in (tile, corner, lane) of entry `index` of (element, corner).
  [[nodiscard]] constexpr Offset tiled_corner(std::size_t index) const {
    return tiled(static_cast<int>(index >> dim), corners(), static_cast<int>(index % corners()));
  }

  [[nodiscard]] constexpr int element_unknowns() const { return variables * points(); }
  [[nodiscard]] constexpr Offset field_size() const {
    return Offset{padded_elements()} * element_unknowns();
  }
  [[nodiscard]] constexpr Offset field_index(int element, int variable, int point) const {
    return tiled(element, element_unknowns(), variable * points() + point);
  }

  [[nodiscard]] constexpr int side_entries() const { return components() * face_points(); }
  [[nodiscard]] constexpr Offset owned_trace_size() const {
    return Offset{padded_elements()} * sides() * side_entries();
  }
  [[nodiscard]] constexpr Offset trace_size() const {
    return owned_trace_size() + Offset{tiles_for(ghosts)} * lanes * side_entries();
  }
  /// The place of a side's first entry; the others follow `lanes` apart.
  [[nodiscard]] constexpr Offset side_slot(int element, int side) const {
    return tiled(element, sides() * side_entries(), side * side_entries());
  }
  [[nodiscard]] constexpr Offset ghost_slot(int ghost) const {
    return owned_trace_size() + tiled(ghost, side_entries());
  }
  [[nodiscard]] constexpr int face_point_of(Offset slot) const {
    return static_cast<int>(slot / lanes % face_points());
  }
};

/// The components of the geometry at a solution point.
struct VolumeComponent {
  int dim;

  /// Of the determinant times the gradient of reference coordinate `direction`.
  [[nodiscard]] constexpr int area(int direction, int axis) const { return direction * dim + axis; }
  [[nodiscard]] constexpr int inverse_determinant() const { return dim * dim; }
  // The rest is present in axisymmetric flow only.
  [[nodiscard]] constexpr int radial_area(int direction, int axis) const {
    return dim * dim + 1 + area(direction, axis);
  }
  [[nodiscard]] constexpr int inverse_radius() const { return 2 * dim * dim + 1; }
  [[nodiscard]] constexpr int count(bool axisymmetric) const {
    return (axisymmetric ? inverse_radius() : inverse_determinant()) + 1;
  }
};

/// The components of the geometry at a flux point. `flank` is 0 for the left element, 1 for the
/// right.
struct FaceComponent {
  int dim;

  [[nodiscard]] constexpr int normal(int axis) const { return axis; }
  /// Times the radius in axisymmetric flow.
  [[nodiscard]] constexpr int area() const { return dim; }
  /// The size of the gradient of the reference coordinate across the face: two over the thickness.
  [[nodiscard]] constexpr int thinness(int flank) const { return dim + 1 + flank; }
  /// The gradient, within one flank, of the left element's face coordinate `tangent`.
  [[nodiscard]] constexpr int tangent_gradient(int flank, int tangent, int axis) const {
    return dim + 3 + (flank * (dim - 1) + tangent) * dim + axis;
  }
  /// The gradient that BR2 makes of a unit jump between the flanks, or to a boundary's state.
  [[nodiscard]] constexpr int lifting() const { return tangent_gradient(2, 0, 0); }
  [[nodiscard]] constexpr int inverse_radius() const { return lifting() + 1; }
  [[nodiscard]] constexpr int count(bool axisymmetric) const {
    return inverse_radius() + (axisymmetric ? 1 : 0);
  }
};

/// Where a tile's geometry lies: (point, component, lane). A tile of parallelepipeds stores one
/// point only, and has a stride of zero.
struct GeometryPlace {
  Offset start = 0;
  Offset point_stride = 0;
};

/// The place of entry (i, j) among the dim (dim + 1) / 2 of a symmetric tensor.
constexpr int symmetric_index(int i, int j) {
  return i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i;
}

}  // namespace bowshock
