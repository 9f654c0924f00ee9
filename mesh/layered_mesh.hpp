#pragma once

#include <mpi.h>

#include <optional>
#include <vector>

#include "mesh/mesh_part.hpp"
#include "mesh/sides.hpp"

namespace bowshock {

/// The boundary at which the lines of a LayeredMesh end. Every rank holds all of it.
struct OuterSurface {
  struct Face {
    GlobalIndex element = 0;
    int side = 0;
    SideVertices vertices{};
  };

  int dim = 2;
  int degree = 1;
  /// In the order of their elements.
  std::vector<Face> faces;
  /// (face, node): a line runs from its foot on the wall to each, along a unit vector.
  std::vector<Point> feet;
  std::vector<Point> directions;
  std::vector<double> lengths;

  [[nodiscard]] int nodes_per_face() const { return power(degree + 1, dim - 1); }
  [[nodiscard]] Point tip(std::size_t line) const {
    return feet[line] + lengths[line] * directions[line];
  }
};

/// A mesh whose elements all lie in columns from a wall to one boundary, which it can move. Each
/// line of nodes grows or shrinks about its foot, and keeps its shape. Every member is collective.
class LayeredMesh {
 public:
  struct OwnFace {
    /// Among the surface's.
    int face;
    int element;
  };

  /// `part` must outlive it. Throws InputError if it is not layered so.
  LayeredMesh(MeshPart& part, int outer_boundary, const std::vector<bool>& is_wall, MPI_Comm comm);

  [[nodiscard]] const MeshPart& part() const { return part_; }
  [[nodiscard]] int boundary() const { return boundary_; }
  [[nodiscard]] const OuterSurface& surface() const { return surface_; }
  /// This rank's, by their elements.
  [[nodiscard]] const std::vector<OwnFace>& own_faces() const { return own_faces_; }
  /// The line that a node of an element lies on, and its share of that line's length.
  [[nodiscard]] std::pair<int, double> place_of(int element, int node) const;

  /// Returns false, and changes nothing, if an element would fold.
  bool stretch(const std::vector<double>& lengths);
  /// Takes the lengths of a mesh on the same wall, or of the one that it is a subdivision of.
  bool follow(const OuterSurface& earlier);
  /// Takes the lengths of these nodes, if they are the part's own, stretched.
  bool follow(const std::vector<Point>& nodes);

 private:
  void gather_faces();
  void walk_lines(const std::vector<bool>& is_wall);
  /// (face, node).
  [[nodiscard]] std::vector<Point> tips_among(const std::vector<Point>& nodes) const;

  MeshPart& part_;
  int boundary_;
  MPI_Comm comm_;
  OuterSurface surface_;
  std::vector<OwnFace> own_faces_;
  // For each node: its line, and its place from the foot over the line's length.
  std::vector<int> lines_;
  std::vector<Point> offsets_;
};

}  // namespace bowshock
