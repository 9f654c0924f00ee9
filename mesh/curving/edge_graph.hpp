#pragma once

#include <unordered_map>
#include <vector>

#include "mesh/curving/tie_forest.hpp"
#include "mesh/import/raw_mesh.hpp"

namespace bowshock {

/// An edge's departure from its chord at s from 0 to 1: s (1 - s) (even + (1 - 2 s) odd).
/// It runs from the lower node number to the higher.
struct Bend {
  Point even{};
  Point odd{};

  [[nodiscard]] Point at(double s) const {
    return (s * (1.0 - s)) * (even + (1.0 - 2.0 * s) * odd);
  }
};

/// The cubic whose ends are tangent to the surfaces there. The tangents' length puts the middle of
/// a circular arc on the circle.
Bend hermite_bend(const Point& chord, const std::array<Projector, 2>& tangent_planes);

/// The edges of a mesh, each tied to those that run beside it across a face.
class EdgeGraph {
 public:
  explicit EdgeGraph(const RawMesh& raw);

  [[nodiscard]] std::size_t size() const { return masses_.size(); }
  /// The number of the edge between two nodes.
  [[nodiscard]] int edge(int a, int b) const { return numbers_.at(sorted(std::array{a, b})); }

  /// Diffuses the bends of the `fixed` edges into the others, each of which stays within the range
  /// of its projector. A thin cell ties its edges so stiffly that they bend alike, and a bend fades
  /// within a few lengths of its edge.
  void spread(std::vector<Bend>& bends, const std::vector<bool>& fixed,
              const std::vector<Projector>& projectors) const;

 private:
  using Tie = TieForest::Tie;
  using Ends = std::array<int, 2>;

  void tie_across(const RawMesh& raw, const std::vector<int>& corners, double depth);
  void tie(const RawMesh& raw, const Ends& a, const Ends& b, double depth);
  void merge_ties();
  [[nodiscard]] std::vector<Point> apply(const std::vector<Point>& values, bool odd) const;

  std::unordered_map<Ends, int, VertexHash> numbers_;
  std::vector<Tie> ties_;
  std::vector<double> masses_;
};

}  // namespace bowshock
