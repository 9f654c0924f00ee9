#pragma once

#include "mesh/body/wall_vertices.hpp"
#include "mesh/generate/flow_estimates.hpp"

namespace bowshock {

/// A guess at the bow shock of any blunt body. As Moeckel found (NACA TN 1921, 1949), it depends on
/// little but the width of the wall's subsonic part. So it is that of a sphere or a cylinder with
/// the same, which far downstream turns into that of a cone or a wedge.
class ShockEstimate {
 public:
  /// Throws InputError if no part of the wall faces the stream.
  ShockEstimate(const Wall& wall, const WallVertices& vertices, const FlightCondition& flight,
                bool axisymmetric);

  [[nodiscard]] const Nose& nose() const { return nose_; }
  /// Of a point of the wall from the stagnation point.
  [[nodiscard]] double distance_from_nose(const Point& position) const {
    return norm(position - stagnation_);
  }
  /// From a point of the wall to the shock, along a unit vector.
  [[nodiscard]] double depth(const Point& position, const Point& direction) const;
  [[nodiscard]] double standoff() const { return depth(stagnation_, -1.0 * wind_); }

 private:
  void clear_wall(const WallVertices& vertices);
  /// Not above zero, or no number, for a point that pokes through the shock.
  [[nodiscard]] double to_hyperbola(const Point& position, const Point& direction) const;

  /// With the gamma that gives a real gas's jump of density.
  FlightCondition flight_;
  Point wind_;
  Point stagnation_{};
  Point center_{};
  Nose nose_;
  /// Whose shock it is.
  Nose wider_nose_;
  double thinness_ = 0.0;
};

}  // namespace bowshock
