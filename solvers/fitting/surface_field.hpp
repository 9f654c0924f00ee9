#pragma once

#include <vector>

#include "core/basis/matrix.hpp"
#include "mesh/layered_mesh.hpp"

namespace bowshock {

/// The continuous polynomials of one degree on an OuterSurface, by their values at equidistant
/// nodes.
class SurfaceField {
 public:
  SurfaceField(const OuterSurface& surface, int degree);

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] int per_face() const { return power(degree_ + 1, surface_.dim - 1); }
  [[nodiscard]] int unknown(int face, int node) const {
    return unknowns_[face * per_face() + node];
  }

  /// From values at the ends of the surface's lines, and back.
  [[nodiscard]] std::vector<double> from_lines(const std::vector<double>& values) const;
  [[nodiscard]] std::vector<double> at_lines(const std::vector<double>& field) const;

 private:
  const OuterSurface& surface_;
  int degree_;
  int size_ = 0;
  std::vector<int> unknowns_;
};

}  // namespace bowshock
