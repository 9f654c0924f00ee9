#pragma once

#include "core/sparse/block_lu.hpp"
#include "physics/shock_jump.hpp"
#include "solvers/fitting/surface_field.hpp"
#include "solvers/run.hpp"

namespace bowshock {

/// What places a fitted shock: the gas that it lets in is what the stream brings. The wave that
/// comes from inside makes the difference. docs/bodies.md has the weak form. The unknowns are the
/// lengths of the mesh's lines. Every member is collective.
class ShockEquation {
 public:
  /// Of the run's present order.
  explicit ShockEquation(Run& run);

  [[nodiscard]] const SurfaceField& field() const { return field_; }

  /// Evaluates it for the run's state. Returns its root mean square, over the stream's mass flux.
  double measure();
  /// The change of the lengths that a thin shock layer would need to meet it, in a pseudo-time step
  /// of this CFL number.
  std::vector<double> correction(double cfl);

 private:
  void add_point(int face, int point, const FaceMetric& metric, const SurfacePoint& flow);

  Run& run_;
  ShockJump jump_;
  SurfaceField field_;
  /// From a face's nodes to its flux points, in one direction.
  Matrix values_;
  Matrix slopes_;
  Matrix from_lines_;
  BlockLu factors_;
  // For each unknown.
  std::vector<double> residuals_;
  std::vector<double> areas_;
  // (face, row, column).
  std::vector<double> stiffness_;
  std::vector<double> inertia_;
};

}  // namespace bowshock
