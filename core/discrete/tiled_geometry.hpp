#pragma once

#include <vector>

#include "core/discrete/face_list.hpp"
#include "core/discrete/metrics.hpp"
#include "core/discrete/shape.hpp"

namespace bowshock {

/// Metrics in the kernels' layout.
struct TiledMetrics {
  std::vector<double> values;
  std::vector<GeometryPlace> places;
};

struct VolumeGeometry {
  TiledMetrics metrics;
  /// (tile, point, lane).
  std::vector<double> masses;
  /// One over each element's size of face, which makes its residual a share of the free stream's
  /// flux. Zero for the lanes that fill up the last tile.
  std::vector<double> residual_scales;
};

VolumeGeometry tile_volume_geometry(const Shape& shape, const Metrics& metrics, bool axisymmetric);

/// Collective.
TiledMetrics tile_face_geometry(const Shape& shape, const MeshPart& part, const FaceList& list,
                                const Metrics& metrics, bool axisymmetric);

}  // namespace bowshock
