#include "core/analysis/surface.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "mesh/parallel/route.hpp"
#include "mesh/sides.hpp"

namespace bowshock {
namespace {

/// A flux point, with its face's ends in the direction that keeps the gas on the left.
struct ChainedPoint {
  SurfacePoint point;
  GlobalIndex tail = 0;
  GlobalIndex head = 0;
  Point tail_position{};
};

using Face = std::vector<ChainedPoint>;

std::vector<ChainedPoint> chain_points(const std::vector<SurfacePoint>& points,
                                       const MeshPart& part) {
  std::vector<ChainedPoint> chained;
  for (const FacePoints& face : faces_of(points, part)) {
    // Elements are right-handed, so sides 1 and 2 run anticlockwise and the others clockwise.
    const int tail = part.mesh.dim == 2 && (face.side == 0 || face.side == 3) ? 1 : 0;
    const SideVertices ends = side_vertices(part.mesh, face.element, face.side);
    const Point& start = corner_position(part.mesh, face.element, side_point(face.side, tail, 2));
    for (std::size_t i = 0; i < face.count; ++i) {
      const std::size_t index = face.first + (tail == 0 ? i : face.count - 1 - i);
      chained.push_back({points[index], ends[tail], ends[1 - tail], start});
    }
  }
  return chained;
}

std::vector<SurfacePoint> walk_along(std::vector<Face> faces) {
  std::stable_sort(faces.begin(), faces.end(), [](const Face& a, const Face& b) {
    return a[0].tail_position < b[0].tail_position;
  });
  std::multimap<GlobalIndex, const Face*> unvisited;
  std::set<GlobalIndex> heads;
  for (const Face& face : faces) {
    unvisited.emplace(face[0].tail, &face);
    heads.insert(face[0].head);
  }

  std::vector<SurfacePoint> ordered;
  for (const bool is_loop : {false, true}) {
    for (const Face& start : faces) {
      if (!is_loop && heads.count(start[0].tail) > 0) continue;
      std::vector<SurfacePoint> stretch;
      for (auto next = unvisited.find(start[0].tail); next != unvisited.end();) {
        const Face& face = *next->second;
        for (const ChainedPoint& chained : face) stretch.push_back(chained.point);
        unvisited.erase(next);
        next = unvisited.find(face[0].head);
      }
      if (stretch.empty()) continue;
      const Point span = stretch.back().position - stretch.front().position;
      if (!is_loop && span[std::abs(span[0]) >= 0.5 * std::abs(span[1]) ? 0 : 1] < 0.0) {
        std::reverse(stretch.begin(), stretch.end());
      }
      ordered.insert(ordered.end(), stretch.begin(), stretch.end());
    }
  }
  return ordered;
}

}  // namespace

std::vector<FacePoints> faces_of(const std::vector<SurfacePoint>& points, const MeshPart& part) {
  std::map<GlobalIndex, int> local;
  for (const SurfacePoint& point : points) local[point.element] = -1;
  for (int element = 0; element < part.mesh.element_count(); ++element) {
    const auto found = local.find(part.global_ids[element]);
    if (found != local.end()) found->second = element;
  }

  std::vector<FacePoints> faces;
  for (std::size_t p = 0; p < points.size(); ++p) {
    const int element = local[points[p].element];
    if (p == 0 || faces.back().element != element || faces.back().side != points[p].side) {
      faces.push_back({element, points[p].side, p, 0});
    }
    ++faces.back().count;
  }
  return faces;
}

std::vector<SurfacePoint> gather_surface(const std::vector<SurfacePoint>& points,
                                         const MeshPart& part, MPI_Comm comm) {
  const Route to_first_rank(std::vector<int>(points.size(), 0), comm);
  std::map<std::pair<GlobalIndex, int>, Face> by_element;
  for (const ChainedPoint& chained : to_first_rank.send(chain_points(points, part))) {
    by_element[{chained.point.element, chained.point.side}].push_back(chained);
  }

  std::vector<Face> faces;
  for (auto& entry : by_element) faces.push_back(std::move(entry.second));
  if (part.mesh.dim == 2) return walk_along(std::move(faces));
  std::vector<SurfacePoint> ordered;
  for (const Face& face : faces) {
    for (const ChainedPoint& chained : face) ordered.push_back(chained.point);
  }
  return ordered;
}

}  // namespace bowshock
