#include "mesh/curving/surface.hpp"

#include "mesh/curving/fans.hpp"

namespace bowshock {
namespace {

/// Requires dot(normal, direction) = component, for a unit direction.
struct Condition {
  Point direction;
  double component;
};

/// The unit vector that meets both conditions, on the side of `guess`; `guess` if there is none.
Point solve_normal(const Condition& a, const Condition& b, const Point& guess) {
  const double cosine = dot(a.direction, b.direction);
  const double sine2 = 1.0 - cosine * cosine;
  if (sine2 < 1e-3) return guess;
  const Point known = ((a.component - cosine * b.component) / sine2) * a.direction +
                      ((b.component - cosine * a.component) / sine2) * b.direction;
  if (dot(known, known) >= 1.0) return guess;
  const Point rest = normalized(cross(a.direction, b.direction));
  return known + std::copysign(std::sqrt(1.0 - dot(known, known)), dot(rest, guess)) * rest;
}

class NormalEstimator {
 public:
  NormalEstimator(const std::vector<SurfaceFace>& faces, double sharp_angle,
                  bool has_shallow_creases)
      : faces_(faces),
        sharp_angle_(sharp_angle),
        fans_(find_fans(faces, sharp_angle, has_shallow_creases)),
        normals_(fans_.size()),
        curvatures_(fans_.size(), 0.0) {
    // The first estimate finds the flat regions, and the second keeps them flat.
    estimate();
    for (std::size_t f = 0; f < fans_.size(); ++f) {
      for (const Spoke& spoke : spokes_of(f)) {
        curvatures_[f] = std::max(curvatures_[f],
                                  2.0 * std::abs(dot(normals_[f], spoke.direction)) / spoke.length);
      }
    }
    estimate();
  }

  [[nodiscard]] std::vector<std::array<Point, 4>> at_corners() const {
    std::vector<std::array<Point, 4>> result;
    result.reserve(faces_.size());
    for (const SurfaceFace& face : faces_) result.emplace_back().fill(face.normal);
    for (std::size_t f = 0; f < fans_.size(); ++f) {
      if (is_tip(f)) continue;
      for (const Wedge& wedge : fans_[f]) result[wedge.face][wedge.corner] = normals_[f];
    }
    return result;
  }

 private:
  [[nodiscard]] std::vector<Spoke> spokes_of(std::size_t fan) const {
    std::vector<Spoke> spokes;
    for (const Wedge& wedge : fans_[fan]) {
      spokes.insert(spokes.end(), wedge.spokes.begin(), wedge.spokes.end());
    }
    return spokes;
  }

  /// A point, such as a cone's, that has no normal.
  [[nodiscard]] bool is_tip(std::size_t fan) const {
    double nearest = pi;
    double furthest = 0.0;
    double spread = 0.0;
    for (const Wedge& wedge : fans_[fan]) {
      const double angle = angle_between(normals_[fan], faces_[wedge.face].normal);
      nearest = std::min(nearest, angle);
      furthest = std::max(furthest, angle);
      spread = std::max(
          spread, angle_between(faces_[fans_[fan][0].face].normal, faces_[wedge.face].normal));
    }
    // The normal at the edge of a coarse fillet is that of the flatter side, and where the wall
    // ends it lies beyond all the faces'.
    const bool may_be_fillet = nearest < 0.25 * sharp_angle_ || spread < sharp_angle_;
    const double factor = may_be_fillet ? fillet_angle_factor : 1.0;
    return !(norm(normals_[fan]) > 0.0 && furthest < factor * sharp_angle_);
  }

  /// 1, unless the surface is much flatter for two vertices along the spoke than here. That side
  /// then decides the normal, as in Akima's spline, so that a curve leaves a plane without a
  /// ripple. The cube makes it do so beside a shoulder that is only ten times as curved.
  [[nodiscard]] double trust(std::size_t fan, const Spoke& spoke) const {
    if (curvatures_[fan] == 0.0) return 1.0;
    double beyond = curvatures_[spoke.far];
    for (const Spoke& next : spokes_of(spoke.far)) {
      if (dot(next.direction, spoke.direction) > 0.7)
        beyond = std::max(beyond, curvatures_[next.far]);
    }
    return std::pow(std::clamp(4.0 * beyond / curvatures_[fan], 1e-3, 1.0), -3);
  }

  /// Max's weights (J. Graphics Tools 4, 1999), exact where the vertices lie on a sphere.
  [[nodiscard]] Point average(std::size_t fan) const {
    Point sum{};
    for (const auto& [face, corner, spokes] : fans_[fan]) {
      const Point area = cross(spokes[0].direction, spokes[1].direction);
      const double weight = std::max(trust(fan, spokes[0]), trust(fan, spokes[1])) /
                            (spokes[0].length * spokes[1].length);
      sum = sum + std::copysign(weight, dot(area, faces_[face].normal)) * area;
    }
    return normalized(sum);
  }

  /// The normals at the ends of a circular arc are mirror images.
  [[nodiscard]] Condition mirrored(const Spoke& spoke) const {
    return {spoke.direction, is_tip(spoke.far) ? 0.0 : -dot(normals_[spoke.far], spoke.direction)};
  }

  /// Where the faces lie on one side only, the average leans; this extrapolates instead.
  [[nodiscard]] Point extrapolate(std::size_t fan) const {
    std::vector<Spoke> border;
    std::vector<Spoke> inward;
    for (const Spoke& spoke : spokes_of(fan)) (spoke.is_border ? border : inward).push_back(spoke);
    // Where a crease fades out, its two sides are one spoke and the faces lie all round.
    if (border.size() != 2 || border[0].direction == border[1].direction) return normals_[fan];
    if (inward.empty())
      return solve_normal(mirrored(border[0]), mirrored(border[1]), normals_[fan]);

    const Point tangent =
        normalized((trust(fan, border[0]) / border[0].length) * border[0].direction -
                   (trust(fan, border[1]) / border[1].length) * border[1].direction);
    const Spoke& squarest = *std::min_element(inward.begin(), inward.end(), [&](auto& a, auto& b) {
      return std::abs(dot(a.direction, tangent)) < std::abs(dot(b.direction, tangent));
    });
    return solve_normal({tangent, 0.0}, mirrored(squarest), normals_[fan]);
  }

  /// Where extrapolation has removed most of the faces' lean towards another boundary, the rest is
  /// taken for its error.
  [[nodiscard]] Point square_up(std::size_t fan, Point normal) const {
    for (const Wedge& wedge : fans_[fan]) {
      for (const Spoke& spoke : wedge.spokes) {
        const double lean = dot(normal, spoke.rim_normal);
        if (std::abs(lean) < 0.5 * std::abs(dot(faces_[wedge.face].normal, spoke.rim_normal))) {
          normal = normalized(normal - lean * spoke.rim_normal);
        }
      }
    }
    return normal;
  }

  void estimate() {
    for (std::size_t f = 0; f < fans_.size(); ++f) normals_[f] = average(f);
    // Borders draw on the interior, and then corners on the borders.
    for (const bool corners : {false, true}) {
      std::vector<Point> improved = normals_;
      for (std::size_t f = 0; f < fans_.size(); ++f) {
        if ((fans_[f].size() == 1) == corners) improved[f] = square_up(f, extrapolate(f));
      }
      normals_ = std::move(improved);
    }
  }

  const std::vector<SurfaceFace>& faces_;
  double sharp_angle_;
  std::vector<Fan> fans_;
  std::vector<Point> normals_;
  /// The largest along any spoke.
  std::vector<double> curvatures_;
};

}  // namespace

void SurfaceFace::add_corner(GlobalIndex vertex, const Point& position) {
  vertices.at(size) = vertex;
  corners.at(size++) = position;
}

void SurfaceFace::finish(const Point& inside) {
  if (size == 2) {
    for (const int c : {1, 0}) add_corner(-1 - vertices[c], corners[c] + Point{0.0, 0.0, 1.0});
  }
  Point offset{};
  for (int c = 0; c < size; ++c) offset = offset + (corners[c] - inside);
  normal = normalized(cross(corners[2] - corners[0], corners[size - 1] - corners[1]));
  if (dot(normal, offset) < 0.0) normal = -1.0 * normal;
}

std::vector<std::array<Point, 4>> corner_normals(const std::vector<SurfaceFace>& faces,
                                                 double sharp_angle, bool has_shallow_creases) {
  return NormalEstimator(faces, sharp_angle, has_shallow_creases).at_corners();
}

}  // namespace bowshock
