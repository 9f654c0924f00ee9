#pragma once

#include <vector>

#include "solvers/space/device_grid.hpp"
#include "solvers/space/formula_clock.hpp"

namespace bowshock {

/// What the boundary conditions impose, evaluated at their flux points.
class BoundaryData {
 public:
  /// Points the grid at itself, and leaves what changes in time to `clock`. Collective.
  BoundaryData(DeviceGrid& space, FormulaClock& clock);

  /// After a fitted shock has moved the mesh. Collective.
  void follow_mesh(FormulaClock& clock);

  /// Of a face of the FaceList.
  [[nodiscard]] const FaceMetric& metric(int face, int point) const;

 private:
  void measure_faces();
  void impose(int boundary, FormulaClock& clock);

  const DeviceGrid& space_;
  int slots_ = 0;
  std::vector<FaceMetric> metrics_;
  Field imposed_;
};

}  // namespace bowshock
