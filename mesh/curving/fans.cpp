#include "mesh/curving/fans.hpp"

#include <map>
#include <numeric>

namespace bowshock {
namespace {

// Corner c of face f has the number 4 f + c, and so has the edge from it to the next corner.
constexpr int none = -1;
/// An edge that bends this many times more than those on both sides of it is a shallow crease.
constexpr double crease_contrast = 8.0;
/// In radians; any less may be rounding.
constexpr double shallowest_crease = 1e-3;

class Surface {
 public:
  Surface(const std::vector<SurfaceFace>& faces, double sharp_angle)
      : faces_(faces), across_(4 * faces.size(), none), rim_normals_(across_.size(), Point{}) {
    std::map<std::array<GlobalIndex, 2>, std::vector<int>> edges;
    for (int edge = 0; edge < int(across_.size()); ++edge) {
      if (edge % 4 >= faces[edge / 4].size) continue;
      edges[sorted(std::array{vertex(edge), vertex(step(edge, 1))})].push_back(edge);
    }
    for (const auto& [key, pair] : edges) {
      for (std::size_t i = 0; pair.size() == 2 && i < 2; ++i) {
        const SurfaceFace& other = faces[pair[1 - i] / 4];
        const bool sharp = angle_between(faces[pair[i] / 4].normal, other.normal) > sharp_angle;
        if (other.on_wall && !sharp) across_[pair[i]] = pair[1 - i];
        if (!other.on_wall && sharp) rim_normals_[pair[i]] = other.normal;
      }
    }
    cut_shallow_creases();
  }

  /// For each corner, the lowest corner that smooth edges join it to.
  [[nodiscard]] std::vector<int> join_corners() const {
    std::vector<int> parents(across_.size());
    std::iota(parents.begin(), parents.end(), 0);
    const auto root = [&](int corner) {
      while (parents[corner] != corner) corner = parents[corner] = parents[parents[corner]];
      return corner;
    };
    for (int edge = 0; edge < int(across_.size()); ++edge) {
      for (int ends = 0; is_smooth(edge) && ends < 4; ++ends) {
        const int ours = step(edge, ends % 2);
        const int theirs = step(across_[edge], ends / 2);
        if (vertex(ours) != vertex(theirs)) continue;
        const auto [low, high] = sorted(std::array{root(ours), root(theirs)});
        parents[high] = low;
      }
    }
    for (int corner = 0; corner < int(parents.size()); ++corner) parents[corner] = root(corner);
    return parents;
  }

  /// The edge from `corner` to the next corner of its face, or to the previous one.
  [[nodiscard]] Spoke spoke(int corner, bool forward, const std::vector<int>& fan_of) const {
    const int far = step(corner, forward ? 1 : -1);
    const int edge = forward ? corner : far;
    const Point chord = position(far) - position(corner);
    return {fan_of[far], normalized(chord), norm(chord), !is_smooth(edge), rim_normals_[edge]};
  }

 private:
  /// The corner or edge that lies `steps` further round the face.
  [[nodiscard]] int step(int number, int steps) const {
    const int size = faces_[number / 4].size;
    return number / 4 * 4 + (number % 4 + size + steps) % size;
  }
  [[nodiscard]] GlobalIndex vertex(int corner) const {
    return faces_[corner / 4].vertices[corner % 4];
  }
  [[nodiscard]] Point position(int corner) const { return faces_[corner / 4].corners[corner % 4]; }
  [[nodiscard]] bool is_smooth(int edge) const {
    return faces_[edge / 4].on_wall && across_[edge] != none;
  }

  [[nodiscard]] double angle(int edge) const {
    return angle_between(faces_[edge / 4].normal, faces_[across_[edge] / 4].normal);
  }

  /// The curvature across a smooth edge, up to a factor.
  [[nodiscard]] double bend(int edge) const {
    const auto width = [&](int e) {
      return norm(position(e) + position(step(e, 1)) - position(step(e, 2)) -
                  position(step(e, -1)));
    };
    return angle(edge) / (width(edge) + width(across_[edge]));
  }

  void cut_shallow_creases() {
    std::vector<int> creases;
    for (int edge = 0; edge < int(across_.size()); ++edge) {
      if (!is_smooth(edge) || angle(edge) < shallowest_crease) continue;
      double beside = -1.0;
      // Two steps either way: the opposite edge of a quadrilateral, both others of a triangle.
      for (const int opposite :
           {step(edge, 2), step(edge, -2), step(across_[edge], 2), step(across_[edge], -2)}) {
        if (is_smooth(opposite)) beside = std::max(beside, bend(opposite));
      }
      if (beside >= 0.0 && bend(edge) > crease_contrast * beside) creases.push_back(edge);
    }
    for (const int edge : creases) across_[edge] = none;
  }

  const std::vector<SurfaceFace>& faces_;
  /// The same edge in the neighbouring wall face, unless it is sharp.
  std::vector<int> across_;
  std::vector<Point> rim_normals_;
};

}  // namespace

std::vector<Fan> find_fans(const std::vector<SurfaceFace>& faces, double sharp_angle) {
  const Surface surface(faces, sharp_angle);
  std::vector<int> fan_of = surface.join_corners();
  const auto is_on_wall = [&](int corner) {
    return faces[corner / 4].on_wall && corner % 4 < faces[corner / 4].size;
  };
  int count = 0;
  for (int corner = 0; corner < int(fan_of.size()); ++corner) {
    if (!is_on_wall(corner)) continue;
    fan_of[corner] = fan_of[corner] == corner ? count++ : fan_of[fan_of[corner]];
  }

  std::vector<Fan> fans(count);
  for (int corner = 0; corner < int(fan_of.size()); ++corner) {
    if (!is_on_wall(corner)) continue;
    fans[fan_of[corner]].push_back(
        {corner / 4,
         corner % 4,
         {surface.spoke(corner, true, fan_of), surface.spoke(corner, false, fan_of)}});
  }
  return fans;
}

}  // namespace bowshock
