#pragma once

#include <vector>

#include "solvers/space/device_grid.hpp"

namespace bowshock {

/// What the boundary conditions impose, evaluated at their flux points.
class BoundaryData {
 public:
  /// Points the grid at itself. Collective.
  explicit BoundaryData(DeviceGrid& space);

  /// Collective if anything depends on the time, which is in seconds.
  void set_time(double time);

  [[nodiscard]] BoundaryKind kind(int boundary) const { return kinds_[boundary]; }
  /// Of a face of the FaceList.
  [[nodiscard]] const FaceMetric& metric(int face, int point) const;

 private:
  void evaluate(int boundary, double time);
  [[nodiscard]] std::vector<double> values_at(int boundary, int face, int point, double time) const;

  const DeviceGrid& space_;
  std::vector<BoundaryKind> kinds_;
  std::vector<int> changing_;
  std::vector<FaceMetric> metrics_;
  /// For each boundary that asks for them: (face, point).
  std::vector<std::vector<Point>> reconstructed_normals_;
  std::vector<double> values_;
  Field imposed_;
};

}  // namespace bowshock
