#pragma once

#include <vector>

#include "core/mesh/sides.hpp"

namespace bowshock {

/// Removes from vectors their components along some normals.
class Projector {
 public:
  /// Ignores a unit normal that those before it nearly span.
  void add(const Point& normal);
  [[nodiscard]] Point operator()(Point vector) const;

 private:
  std::vector<Point> basis_;
};

/// An edge's departure from its chord at s from 0 to 1: s (1 - s) (even + (1 - 2 s) odd).
/// It runs from the lower vertex number to the higher.
struct Bend {
  Point even{};
  Point odd{};
};

/// The edges of a mesh, each tied to those that lie opposite it across a face.
class EdgeGraph {
 public:
  /// An edge as one element sees it.
  struct Use {
    int edge;
    /// -1 if the element runs along it backwards.
    int sign;
  };

  explicit EdgeGraph(const Mesh& mesh);

  [[nodiscard]] std::size_t size() const { return masses_.size(); }
  /// The edge along `direction` that starts at the corner `face_corner` of the low side.
  [[nodiscard]] Use use(int element, int direction, int face_corner) const {
    return uses_[(std::size_t(element) * dim_ + direction) * corners_per_side(dim_) + face_corner];
  }

  /// Diffuses the bends of the `fixed` edges into the others, each of which stays within the range
  /// of its projector. A thin cell ties its edges so stiffly that they bend alike, and a bend fades
  /// within a few lengths of its edge.
  void spread(std::vector<Bend>& bends, const std::vector<bool>& fixed,
              const std::vector<Projector>& projectors) const;

 private:
  struct Tie {
    int a;
    int b;
    int sign;
    double stiffness;
  };

  void tie_parallel_edges(const Mesh& mesh, int element, int direction);
  [[nodiscard]] std::vector<Point> apply(const std::vector<Point>& values, bool odd) const;

  int dim_;
  std::vector<Use> uses_;
  std::vector<Tie> ties_;
  std::vector<double> masses_;
};

}  // namespace bowshock
