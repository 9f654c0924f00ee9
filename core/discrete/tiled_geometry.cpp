#include "core/discrete/tiled_geometry.hpp"

#include <algorithm>
#include <cstring>

namespace bowshock {
namespace {

/// Makes room for one more tile, and returns the number of points that it stores.
int add_tile(TiledMetrics& tiled, bool uniform, int points, int point_size) {
  tiled.places.push_back({static_cast<Offset>(tiled.values.size()), uniform ? 0 : point_size});
  const int stored = uniform ? 1 : points;
  tiled.values.resize(tiled.values.size() + std::size_t(stored) * point_size);
  return stored;
}

double* lane_entry(TiledMetrics& tiled, int point, int lane) {
  return &tiled.values[tiled.places.back().start + point * tiled.places.back().point_stride + lane];
}

void put_volume(const Shape& shape, const VolumeMetric& metric, bool axisymmetric, double* to) {
  const VolumeComponent component{shape.dim};
  const auto put = [&](int index, double value) { to[Offset{index} * shape.lanes] = value; };
  for (int i = 0; i < shape.dim; ++i) {
    for (int axis = 0; axis < shape.dim; ++axis) {
      put(component.area(i, axis), metric.areas[i][axis]);
      if (axisymmetric) put(component.radial_area(i, axis), metric.radial_areas[i][axis]);
    }
  }
  put(component.inverse_determinant(), 1.0 / metric.determinant);
  if (axisymmetric) put(component.inverse_radius(), metric.inverse_radius);
}

void put_face(const Shape& shape, const FaceMetric& left, const FaceMetric& right, int turn,
              double lifting, bool axisymmetric, double* to) {
  const FaceComponent component{shape.dim};
  const auto put = [&](int index, double value) { to[Offset{index} * shape.lanes] = value; };
  put(component.area(), left.area);
  put(component.lifting(), lifting);
  put(component.thinness(0), left.thinness);
  put(component.thinness(1), right.thinness);
  if (axisymmetric) put(component.inverse_radius(), left.inverse_radius);
  for (int axis = 0; axis < shape.dim; ++axis) {
    put(component.normal(axis), left.normal[axis]);
    for (int t = 0; t < shape.dim - 1; ++t) {
      const int theirs = (turn & orientation::swap) != 0 ? 1 - t : t;
      const int reversal = theirs == 0 ? orientation::reverse_first : orientation::reverse_second;
      const double sign = (turn & reversal) != 0 ? -1.0 : 1.0;
      put(component.tangent_gradient(0, t, axis), left.tangent_gradients[t][axis]);
      put(component.tangent_gradient(1, t, axis), sign * right.tangent_gradients[theirs][axis]);
    }
  }
}

/// The other ranks' metrics on the faces we share: (ghost, face point).
std::vector<FaceMetric> fetch_ghost_metrics(const Shape& shape, const FaceList& list,
                                            const Metrics& metrics) {
  const int width = shape.face_points() * static_cast<int>(sizeof(FaceMetric) / sizeof(double));
  std::vector<double> outgoing(std::size_t(shape.ghosts) * width);
  for (int g = 0; g < shape.ghosts; ++g) {
    const ElementSide& face = list.faces[list.halo.first + g];
    std::memcpy(&outgoing[std::size_t(g) * width], metrics.face(face.element, face.side).data(),
                width * sizeof(double));
  }
  const std::vector<double> incoming = list.neighborhood.swap(outgoing, width);
  std::vector<FaceMetric> ghosts(std::size_t(shape.ghosts) * shape.face_points());
  if (!ghosts.empty()) {
    std::memcpy(static_cast<void*>(ghosts.data()), incoming.data(),
                incoming.size() * sizeof(double));
  }
  return ghosts;
}

}  // namespace

VolumeGeometry tile_volume_geometry(const Shape& shape, const Metrics& metrics, bool axisymmetric) {
  VolumeGeometry geometry;
  geometry.masses.resize(Offset{shape.padded_elements()} * shape.points());
  geometry.residual_scales.resize(shape.padded_elements());
  const int point_size = VolumeComponent{shape.dim}.count(axisymmetric) * shape.lanes;

  for (int first = 0; first < shape.elements; first += shape.lanes) {
    const auto element_in = [&](int lane) { return std::min(first + lane, shape.elements - 1); };
    bool uniform = true;
    for (int lane = 0; lane < shape.lanes && uniform; ++lane) {
      uniform = metrics.is_uniform(element_in(lane));
    }
    const int stored = add_tile(geometry.metrics, uniform, shape.points(), point_size);

    for (int lane = 0; lane < shape.lanes; ++lane) {
      const std::vector<VolumeMetric> points = metrics.volume(element_in(lane));
      double area = 0.0;
      for (int p = 0; p < shape.points(); ++p) {
        if (p < stored) {
          put_volume(shape, points[p], axisymmetric, lane_entry(geometry.metrics, p, lane));
        }
        geometry.masses[shape.tiled(first + lane, shape.points(), p)] = points[p].mass;
        for (int d = 0; d < shape.dim; ++d) area += norm(points[p].radial_areas[d]);
      }
      if (first + lane < shape.elements)
        geometry.residual_scales[first + lane] = shape.points() / area;
    }
  }
  return geometry;
}

FaceGeometry tile_face_geometry(const Shape& shape, const MeshPart& part, const FaceList& list,
                                const Metrics& metrics, const Penalty& penalty, bool axisymmetric) {
  const std::vector<FaceMetric> ghosts = fetch_ghost_metrics(shape, list, metrics);
  std::vector<bool> is_uniform(shape.elements);
  for (int e = 0; e < shape.elements; ++e) is_uniform[e] = metrics.is_uniform(e);
  const int point_size = FaceComponent{shape.dim}.count(axisymmetric) * shape.lanes;

  FaceGeometry geometry;
  TiledMetrics& tiled = geometry.metrics;
  for (int first = 0; first < static_cast<int>(list.faces.size()); first += shape.lanes) {
    const bool in_halo = first >= list.halo.first && first < list.halo.first + list.halo.count;
    const auto begin = list.faces.begin() + first;
    const bool uniform =
        !in_halo && std::all_of(begin, begin + shape.lanes, [&](const ElementSide& face) {
          const SideLink& link = part.link(face.element, face.side);
          return is_uniform[face.element] && (link.is_boundary() || is_uniform[link.element]);
        });
    const int stored = add_tile(tiled, uniform, shape.face_points(), point_size);

    for (int lane = 0; lane < shape.lanes; ++lane) {
      const ElementSide& face = list.faces[first + lane];
      const SideLink& link = part.link(face.element, face.side);
      const std::vector<FaceMetric> left = metrics.face(face.element, face.side);
      std::vector<FaceMetric> right = left;
      if (in_halo) {
        const Offset ghost = std::min(first + lane - list.halo.first, list.halo.count - 1);
        std::copy_n(ghosts.begin() + ghost * shape.face_points(), shape.face_points(),
                    right.begin());
      } else if (!link.is_boundary()) {
        right = metrics.face(link.element, link.side);
      }
      for (int p = 0; p < stored; ++p) {
        const FaceMetric& other = right[neighbor_face_point(p, link.orientation, shape.n)];
        const double eta = std::max(penalty.at(left[p]), penalty.at(other));
        geometry.largest_penalty = std::max(geometry.largest_penalty, eta);
        // Each flank lifts half of the jump, and on a boundary the whole.
        const double lifting = (link.is_boundary() ? 0.25 : 0.125) * eta * shape.n * shape.n *
                               (left[p].thinness + other.thinness);
        put_face(shape, left[p], other, link.orientation, lifting, axisymmetric,
                 lane_entry(tiled, p, lane));
      }
    }
  }
  return geometry;
}

}  // namespace bowshock
