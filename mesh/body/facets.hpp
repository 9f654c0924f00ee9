#pragma once

#include <map>

#include "mesh/curving/edge_graph.hpp"
#include "mesh/curving/surface.hpp"

namespace bowshock {

/// The triangles and quadrilaterals of a body's surface, and the smooth surface through their
/// vertices. The body's nose points towards -x.
class Facets {
 public:
  struct Facet : SurfaceFace {
    /// Its place in the RawMesh.
    const RawMesh::Block* block = nullptr;
    std::size_t cell = 0;
  };
  using Edge = std::array<int, 2>;

  /// Welds `raw`, which must outlive this. Throws InputError, with the place, for a surface with
  /// holes, branches or mixed normals.
  Facets(RawMesh& raw, double sharp_angle);

  /// Their normals point into the gas, and their corners run anticlockwise about them.
  [[nodiscard]] const std::vector<Facet>& all() const { return facets_; }
  /// Whether the file's own normals point into the body.
  [[nodiscard]] bool is_reversed() const { return is_reversed_; }
  /// The side of the plane y = 0 (`axis` 1) or z = 0 on which half a body lies; zero for a whole
  /// one.
  [[nodiscard]] int half(int axis) const { return halves_[axis]; }
  /// Of the box about it.
  [[nodiscard]] const Point& low() const { return low_; }
  [[nodiscard]] const Point& high() const { return high_; }

  /// Whether an edge only cuts a flat quadrilateral in two, and so tells nothing of the surface.
  [[nodiscard]] bool is_diagonal(int from, int to) const;
  /// On the curved edge from one vertex to another, `share` of the way along.
  [[nodiscard]] Point on_edge(int from, int to, double share) const;

 private:
  void collect();
  void connect();
  void find_halves();
  void refuse_holes() const;
  void bend_edges(double sharp_angle);
  /// The axis normal to the plane of symmetry that an edge lies in, or zero.
  [[nodiscard]] int mirror_of(const Edge& edge) const;

  RawMesh& raw_;
  std::vector<Facet> facets_;
  /// For each edge as a facet runs along it: that facet, and its corner at the start.
  std::map<Edge, std::array<int, 2>> uses_;
  /// Those that only one facet has.
  std::vector<Edge> rim_;
  std::map<Edge, Bend> bends_;
  std::array<int, 3> halves_{};
  Point low_{};
  Point high_{};
  bool is_reversed_ = false;
};

}  // namespace bowshock
