#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "core/settings.hpp"
#include "mesh/distribute.hpp"

namespace bowshock::test {

/// A set of equations and, for a gas, its model.
struct EquationChoice {
  EquationSet set;
  GasSettings gas;

  // NOLINTNEXTLINE(google-explicit-constructor)
  EquationChoice(EquationSet equations, GasSettings which = {})
      : set(equations), gas(std::move(which)) {}
};

std::ostream& operator<<(std::ostream& stream, const EquationChoice& choice);

/// Each gas that the program is linked with, under `set`.
std::vector<EquationChoice> every_gas(EquationSet set);
/// Those with viscosity, the perfect ones and two-temperature air without, and the scalar.
std::vector<EquationChoice> every_equation();

/// A whole mesh and settings to go with it, made without a case file.
struct FlowCase {
  Mesh mesh;
  Settings settings;

  /// Starts from `stream`, with far fields all round and no shock capturing. Every boundary holds
  /// what any type needs: the stream's state, 1.5 times its temperature, a heat flux and some
  /// catalysis. A real gas is made hot enough to react, at the same Mach number.
  FlowCase(Mesh whole_mesh, const EquationChoice& equations, const Freestream& stream, int order);

  BoundarySettings& boundary(const std::string& name);
  void set_type(const std::string& name, BoundaryType type);
  /// Periodic boundaries pair up in the order of their names.
  [[nodiscard]] MeshPart part(MPI_Comm comm) const;
};

/// Air at 300 K, along x unless told otherwise.
Freestream air_stream(double density, double mach, const Point& direction = {1.0, 0.0, 0.0});

/// The ways in which the kernels are instantiated or branch.
enum class Geometry { plane, axisymmetric, solid };

/// The unit box, wavy inside and with randomly numbered elements, in an oblique stream so thin that
/// viscosity matters as much as convection. If axisymmetric, its bottom is the axis.
FlowCase wavy_box(Geometry geometry, const EquationChoice& equations, int order, double mach = 0.4);

/// Curves the box's boundaries too, but leaves y = 0 in place.
void bend(Mesh& mesh);

/// An inviscid cylinder of radius 1 at Mach 6, with shock capturing.
FlowCase blunt_body(std::vector<int> cells, int order);

}  // namespace bowshock::test
