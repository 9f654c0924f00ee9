#pragma once

#include <array>
#include <vector>

#include "core/point.hpp"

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

/// Solves a system of springs exactly if only the stiffest ones that close no loop couple its
/// unknowns. Those hold every stack of thin cells, and in 2D they are nearly all.
class TieForest {
 public:
  struct Tie {
    int a;
    int b;
    /// Whether the two edges run the same way.
    int sign;
    double stiffness;
  };

  /// `diagonal` has the stiffness of all ties. Each unknown stays in the range of its projector: a
  /// stack that ends on a boundary would else be solved as if it were free there, and conjugate
  /// gradients would need ever more iterations as the mesh grew.
  TieForest(const std::vector<double>& diagonal, std::vector<Tie> ties,
            const std::vector<Projector>& projectors);

  /// The signs count only for what is `odd` along an edge.
  [[nodiscard]] std::vector<Point> solve(std::vector<Point> forces, bool odd) const;

 private:
  /// How each unknown answers a force, once those before it are eliminated: a symmetric matrix.
  std::vector<std::array<Point, 3>> compliances_;
  /// From the leaves inwards: `a` is eliminated into `b`.
  std::vector<Tie> steps_;
};

}  // namespace bowshock
