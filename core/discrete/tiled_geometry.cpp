#include "core/discrete/tiled_geometry.hpp"

#include <algorithm>
#include <cstring>

#include "core/host_threads.hpp"

namespace bowshock {
namespace {

int stored_points(const TiledMetrics& tiled, int tile, int points) {
  return tiled.places[tile].point_stride == 0 ? 1 : points;
}

/// Room for `tiles` of `points` each, or of one where is_uniform(tile).
template <class IsUniform>
TiledMetrics lay_out_tiles(int tiles, int points, int point_size, const IsUniform& is_uniform) {
  TiledMetrics tiled;
  tiled.places.resize(tiles);
  share_on_host(tiles, [&](int tile) {
    tiled.places[tile].point_stride = is_uniform(tile) ? 0 : point_size;
  });
  Offset size = 0;
  for (int tile = 0; tile < tiles; ++tile) {
    tiled.places[tile].start = size;
    size += Offset{stored_points(tiled, tile, points)} * point_size;
  }
  grow_on_host(tiled.values, size);
  return tiled;
}

double* lane_entry(TiledMetrics& tiled, int tile, int point, int lane) {
  const GeometryPlace& place = tiled.places[tile];
  return &tiled.values[place.start + point * place.point_stride + lane];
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
  const auto element_in = [&](int tile, int lane) {
    return std::min(tile * shape.lanes + lane, shape.elements - 1);
  };
  geometry.metrics = lay_out_tiles(shape.tiles(), shape.points(), point_size, [&](int tile) {
    for (int lane = 0; lane < shape.lanes; ++lane) {
      if (!metrics.is_uniform(element_in(tile, lane))) return false;
    }
    return true;
  });

  share_on_host(shape.tiles(), [&](int tile) {
    const int first = tile * shape.lanes;
    const int stored = stored_points(geometry.metrics, tile, shape.points());
    for (int lane = 0; lane < shape.lanes; ++lane) {
      const std::vector<VolumeMetric> points = metrics.volume(element_in(tile, lane));
      double area = 0.0;
      for (int p = 0; p < shape.points(); ++p) {
        if (p < stored) {
          put_volume(shape, points[p], axisymmetric, lane_entry(geometry.metrics, tile, p, lane));
        }
        geometry.masses[shape.tiled(first + lane, shape.points(), p)] = points[p].mass;
        for (int d = 0; d < shape.dim; ++d) area += norm(points[p].radial_areas[d]);
      }
      if (first + lane < shape.elements)
        geometry.residual_scales[first + lane] = shape.points() / area;
    }
  });
  return geometry;
}

FaceGeometry tile_face_geometry(const Shape& shape, const MeshPart& part, const FaceList& list,
                                const Metrics& metrics, const Penalty& penalty, bool axisymmetric) {
  const std::vector<FaceMetric> ghosts = fetch_ghost_metrics(shape, list, metrics);
  std::vector<char> is_uniform(shape.elements);
  share_on_host(shape.elements, [&](int e) { is_uniform[e] = metrics.is_uniform(e) ? 1 : 0; });
  const int point_size = FaceComponent{shape.dim}.count(axisymmetric) * shape.lanes;

  const int tiles = static_cast<int>(list.faces.size()) / shape.lanes;
  const auto is_in_halo = [&](int first) {
    return first >= list.halo.first && first < list.halo.first + list.halo.count;
  };
  FaceGeometry geometry;
  TiledMetrics& tiled = geometry.metrics;
  tiled = lay_out_tiles(tiles, shape.face_points(), point_size, [&](int tile) {
    const int first = tile * shape.lanes;
    const auto begin = list.faces.begin() + first;
    return !is_in_halo(first) &&
           std::all_of(begin, begin + shape.lanes, [&](const ElementSide& face) {
             const SideLink& link = part.link(face.element, face.side);
             return is_uniform[face.element] != 0 &&
                    (link.is_boundary() || is_uniform[link.element] != 0);
           });
  });

  std::vector<double> penalties(tiles);
  share_on_host(tiles, [&](int tile) {
    const int first = tile * shape.lanes;
    const int stored = stored_points(tiled, tile, shape.face_points());
    for (int lane = 0; lane < shape.lanes; ++lane) {
      const ElementSide& face = list.faces[first + lane];
      const SideLink& link = part.link(face.element, face.side);
      const std::vector<FaceMetric> left = metrics.face(face.element, face.side);
      std::vector<FaceMetric> right = left;
      if (is_in_halo(first)) {
        const Offset ghost = std::min(first + lane - list.halo.first, list.halo.count - 1);
        std::copy_n(ghosts.begin() + ghost * shape.face_points(), shape.face_points(),
                    right.begin());
      } else if (!link.is_boundary()) {
        right = metrics.face(link.element, link.side);
      }
      for (int p = 0; p < stored; ++p) {
        const FaceMetric& other = right[neighbor_face_point(p, link.orientation, shape.n)];
        const double eta = std::max(penalty.at(left[p]), penalty.at(other));
        penalties[tile] = std::max(penalties[tile], eta);
        // Each flank lifts half of the jump, and on a boundary the whole.
        const double lifting = (link.is_boundary() ? 0.25 : 0.125) * eta * shape.n * shape.n *
                               (left[p].thinness + other.thinness);
        put_face(shape, left[p], other, link.orientation, lifting, axisymmetric,
                 lane_entry(tiled, tile, p, lane));
      }
    }
  });
  for (const double eta : penalties)
    geometry.largest_penalty = std::max(geometry.largest_penalty, eta);
  return geometry;
}

}  // namespace bowshock
