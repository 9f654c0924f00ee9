#include "mesh/curving/fans.hpp"

#include <map>
#include <set>

#include "core/disjoint_sets.hpp"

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
  Surface(const std::vector<SurfaceFace>& faces, double sharp_angle, bool has_shallow_creases)
      : faces_(faces), across_(4 * faces.size(), none), rim_normals_(across_.size(), Point{}) {
    std::map<std::array<GlobalIndex, 2>, std::vector<int>> edges;
    for (int edge = 0; edge < int(across_.size()); ++edge) {
      if (edge % 4 >= faces[edge / 4].size) continue;
      edges[sorted(std::array{vertex(edge), vertex(step(edge, 1))})].push_back(edge);
    }
    std::vector<int> neighbors(across_.size(), none);
    for (const auto& [key, pair] : edges) {
      for (std::size_t i = 0; pair.size() == 2 && i < 2; ++i) {
        const SurfaceFace& other = faces[pair[1 - i] / 4];
        const bool sharp = angle_between(faces[pair[i] / 4].normal, other.normal) > sharp_angle;
        if (other.on_wall) neighbors[pair[i]] = pair[1 - i];
        if (other.on_wall && !sharp) across_[pair[i]] = pair[1 - i];
        if (!other.on_wall && sharp) rim_normals_[pair[i]] = other.normal;
      }
    }
    if (has_shallow_creases) cut_shallow_creases();
    smooth_fillets(neighbors, fillet_angle_factor * sharp_angle);
  }

  /// For each corner, the lowest corner that smooth edges join it to.
  [[nodiscard]] std::vector<int> join_corners() const {
    DisjointSets fans(across_.size());
    for (int edge = 0; edge < int(across_.size()); ++edge) {
      for (int ends = 0; is_smooth(edge) && ends < 4; ++ends) {
        const int ours = step(edge, ends % 2);
        const int theirs = step(across_[edge], ends / 2);
        if (vertex(ours) == vertex(theirs)) fans.join(ours, theirs);
      }
    }
    std::vector<int> lowest(across_.size());
    for (int corner = 0; corner < int(lowest.size()); ++corner) lowest[corner] = fans.root(corner);
    return lowest;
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

  /// `neighbors` is what `across_` would be without creases.
  void smooth_fillets(const std::vector<int>& neighbors, double widest_angle) {
    std::map<GlobalIndex, std::vector<int>> creases_at;
    std::set<GlobalIndex> rim;
    for (int edge = 0; edge < int(across_.size()); ++edge) {
      if (!faces_[edge / 4].on_wall || edge % 4 >= faces_[edge / 4].size) continue;
      for (const GlobalIndex end : {vertex(edge), vertex(step(edge, 1))}) {
        if (neighbors[edge] == none) rim.insert(end);
        if (neighbors[edge] > edge && across_[edge] == none) creases_at[end].push_back(edge);
      }
    }
    DisjointSets chains(across_.size());
    for (const auto& [end, creases] : creases_at) {
      for (const int edge : creases) chains.join(edge, creases[0]);
    }
    std::set<int> fading;
    std::set<int> sharp;
    for (const auto& [end, creases] : creases_at) {
      if (creases.size() == 1 && rim.count(end) == 0) fading.insert(chains.root(creases[0]));
      for (const int edge : creases) {
        if (angle_between(faces_[edge / 4].normal, faces_[neighbors[edge] / 4].normal) >
            widest_angle)
          sharp.insert(chains.root(edge));
      }
    }
    for (int edge = 0; edge < int(across_.size()); ++edge) {
      if (fading.count(chains.root(edge)) == 0 || sharp.count(chains.root(edge)) > 0) continue;
      across_[edge] = neighbors[edge];
      across_[neighbors[edge]] = edge;
    }
  }

  const std::vector<SurfaceFace>& faces_;
  /// The same edge in the neighbouring wall face, unless it is sharp.
  std::vector<int> across_;
  std::vector<Point> rim_normals_;
};

}  // namespace

std::vector<Fan> find_fans(const std::vector<SurfaceFace>& faces, double sharp_angle,
                           bool has_shallow_creases) {
  const Surface surface(faces, sharp_angle, has_shallow_creases);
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
