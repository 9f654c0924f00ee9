#pragma once

#include <functional>
#include <vector>

#include "core/discrete/metrics.hpp"
#include "core/discrete/shape.hpp"

namespace bowshock {

/// Terms that hold the polynomials where a boundary does not. They are linear, conservative, and
/// local to each element with a side on that boundary.
struct LocalDamping {
  std::vector<int> elements;
  /// For each element of the rank, its place in `elements`, or -1.
  std::vector<int> places;
  /// A kernel may read this many entries past the last matrix.
  static constexpr int padding = 8;

  /// (place, kind, column point, row point), added to the divergence, and then the padding.
  std::vector<double> matrices;

  explicit LocalDamping(const Shape& shape) : places(shape.elements, -1), shape_(shape) {}

  /// Makes room for the elements with a side that `is_damped`, and calls add(element, side) for
  /// each such side. Several elements may take their turn at once.
  void for_sides(const std::function<bool(int, int)>& is_damped,
                 const std::function<void(int, int)>& add);
  /// Zero at first.
  double* matrix_of(int element, int kind);
  /// For each element of whole tiles, the fastest rate at which it makes a mode decay.
  [[nodiscard]] std::vector<double> rates(const Metrics& metrics) const;

 private:
  Shape shape_;
};

/// Each component of momentum is a kind of its own, and all other variables are of kind 0.
constexpr int damped_kinds(int dim) { return 1 + dim; }
constexpr int damped_kind(int variable, int dim) { return variable <= dim ? variable : 0; }

/// A weak penalty on what smooth axisymmetric flow lacks on the axis: radial velocity, and radial
/// slopes of the rest. The equations are weighted by the radius, so nothing else holds a polynomial
/// there, and noise from a bow shock would grow into a spike of heat flux.
///
/// Solution points other than Gauss's alias the radial weight, which makes the highest radial mode
/// grow in time. So does a correction other than DG at P1. Then that mode is damped too.
void add_axis_penalty(LocalDamping& damping, const LineOperators& line, const Mesh& mesh,
                      const Metrics& metrics, PointSet points);

/// The same on a `plane` of symmetry in 3D. No gas crosses it, so nothing holds a polynomial's
/// slope there. That slope is vorticity, which the flow stretches on its way to a stagnation point.
void add_plane_penalty(LocalDamping& damping, const LineOperators& line, const Mesh& mesh,
                       const Metrics& metrics, int plane);

/// A boundary layer leaves a supersonic outlet slower than sound, with no condition on its
/// pressure. Polynomials that resolve its free interaction (Stewartson and Williams 1969) are then
/// free to separate it there. Those of degree two are not, so this damps the higher modes across
/// the `outlet`, in the thin cells that hold such a layer.
void add_outlet_damping(LocalDamping& damping, const LineOperators& line, const Mesh& mesh,
                        const Metrics& metrics, int outlet);

}  // namespace bowshock
