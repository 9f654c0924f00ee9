#pragma once

#include "mesh/generate/generate_mesh.hpp"

// Engineering estimates that size meshes. None of them enters a solution.

namespace bowshock {

double mach_number(const FlightCondition& flight);

/// The angles of attached shocks, in radians like the bodies' half-angles. They throw InputError
/// if the shock would detach.
double wedge_shock_angle(const FlightCondition& flight, double half_angle);
double cone_shock_angle(const FlightCondition& flight, double half_angle);

/// A cylinder or, if `spherical`, a sphere, centred on the origin.
struct Nose {
  double radius = 1.0;
  bool spherical = false;
};

/// Billig's, in air and over the nose's radius.
constexpr double hypersonic_standoff(bool spherical) { return spherical ? 0.143 : 0.386; }

/// Billig's hyperbola (J. Spacecraft and Rockets 4, 1967), with the stand-off corrected for gamma.
class BowShock {
 public:
  /// Far downstream the shock makes `far_angle` with the stream.
  BowShock(const FlightCondition& flight, const Nose& nose, double far_angle);
  /// From a point behind the shock to the shock, along a unit vector in the (x, y) plane.
  [[nodiscard]] double distance(const Point& from, const Point& direction) const;

 private:
  double vertex_;
  double curvature_radius_;
  double far_slope_;
};

/// How far viscosity carries the foot of the shock beyond its inviscid place, `arc` along the wall
/// from the stagnation point: the boundary layer's displacement and the shock's own thickness.
double viscous_margin(const FlightCondition& flight, const Nose& nose, double arc);

/// The height of a wall cell that resolves the temperature and velocity profiles at the stagnation
/// point, or at `length` along a plate behind a shock of the given angle. Infinite if inviscid.
double stagnation_wall_spacing(const FlightCondition& flight, const Nose& nose);
double plate_wall_spacing(const FlightCondition& flight, double length, double shock_angle);

/// Those heights are meant for a mesh with this many cells from the wall to the inflow.
constexpr int reference_normal_cells = 100;

}  // namespace bowshock
