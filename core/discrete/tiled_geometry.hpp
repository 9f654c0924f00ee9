#pragma once

#include <vector>

#include "core/discrete/face_list.hpp"
#include "core/discrete/penalty.hpp"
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

struct FaceGeometry {
  TiledMetrics metrics;
  /// On this rank.
  double largest_penalty = 0.0;
};

/// Collective.
FaceGeometry tile_face_geometry(const Shape& shape, const MeshPart& part, const FaceList& list,
                                const Metrics& metrics, const Penalty& penalty, bool axisymmetric);

}  // namespace bowshock
