#include "mesh/body/shock_estimate.hpp"

#include "core/basis/polynomials.hpp"
#include "core/error.hpp"
#include "mesh/sides.hpp"
#include "physics/flow_state.hpp"
#include "physics/shock_jump.hpp"

namespace bowshock {
namespace {

/// The part of the wall about the stagnation point that is within 45 degrees of facing the stream.
struct Cap {
  /// As the stream sees it: an area, or a width in a plane flow.
  double size = 0.0;
  Point middle{};
};

std::vector<bool> near_stagnation(const WallVertices& vertices, int stagnation, const Point& wind) {
  std::vector<bool> is_reached(vertices.all.size(), false);
  is_reached[stagnation] = true;
  for (std::vector<int> front{stagnation}; !front.empty();) {
    const WallVertices::Vertex& vertex = vertices.all[front.back()];
    front.pop_back();
    for (const WallVertices::Link& link : vertex.links) {
      if (is_reached[link.vertex] || dot(vertices.all[link.vertex].normal, wind) > -0.6) continue;
      is_reached[link.vertex] = true;
      front.push_back(link.vertex);
    }
  }
  return is_reached;
}

Cap cap_of(const Wall& wall, const WallVertices& vertices, int stagnation, const Point& wind,
           bool axisymmetric) {
  const std::vector<bool> is_near = near_stagnation(vertices, stagnation, wind);
  const int n = wall.degree + 1;
  Cap cap;
  for (int face = 0; face < wall.face_count(); ++face) {
    const auto corners = vertices.corners.begin() + std::ptrdiff_t{face} * wall.corners_per_face();
    if (std::none_of(corners, corners + wall.corners_per_face(), [&](int v) { return is_near[v]; }))
      continue;
    const Point* nodes = &wall.nodes[std::size_t(face) * wall.nodes_per_face()];
    for (int cell = 0; cell < power(wall.degree, wall.dim - 1); ++cell) {
      const Point* first = nodes + cell % wall.degree + n * (cell / wall.degree);
      const Point middle = 0.5 * (first[0] + first[wall.dim == 2 ? 1 : n + 1]);
      const Point area = wall.dim == 3 ? 0.5 * cross(first[n + 1] - first[0], first[n] - first[1])
                                       : (axisymmetric ? pi * middle[1] : 1.0) *
                                             cross({0.0, 0.0, 1.0}, first[1] - first[0]);
      const double seen = -dot(area, wind);
      if (seen < std::sqrt(0.5) * norm(area)) continue;
      cap.size += seen;
      cap.middle = cap.middle + seen * middle;
    }
  }
  if (cap.size == 0.0) {
    throw InputError(
        "no part of the body faces the stream within 45 degrees, so no bow shock "
        "stands off it; round its nose, and point that upstream");
  }
  cap.middle = (1.0 / cap.size) * cap.middle;
  for (int axis = 1; axis < 3; ++axis) {
    if (!vertices.is_halved[axis]) continue;
    cap.size *= 2.0;
    cap.middle[axis] = 0.0;
  }
  return cap;
}

}  // namespace

ShockEstimate::ShockEstimate(const Wall& wall, const WallVertices& vertices,
                             const FlightCondition& flight, bool axisymmetric)
    : flight_(flight), wind_(normalized(flight.freestream.velocity)) {
  const Freestream& stream = flight.freestream;
  thinness_ = stream.density / ShockJump(flight.gas, stream).behind(wind_).density;
  const double mach = mach_number(flight);
  flight_.gas.gamma = (1.0 + thinness_ - 2.0 / (mach * mach)) / (1.0 - thinness_);
  flight_.freestream.pressure *= flight.gas.gamma / flight_.gas.gamma;

  // A flare may face the stream as squarely as the nose does.
  double extent = 0.0;
  for (const WallVertices::Vertex& vertex : vertices.all)
    extent = std::max(extent, norm(vertex.position - vertices.all[0].position));
  const auto rank = [&](const WallVertices::Vertex& vertex) {
    return dot(vertex.normal + (0.1 / extent) * vertex.position, wind_);
  };
  const auto foremost = std::min_element(vertices.all.begin(), vertices.all.end(),
                                         [&](auto& a, auto& b) { return rank(a) < rank(b); });
  stagnation_ = foremost->position;
  const Cap cap = cap_of(wall, vertices, static_cast<int>(foremost - vertices.all.begin()), wind_,
                         axisymmetric);
  nose_.spherical = axisymmetric || wall.dim == 3;
  nose_.radius = std::sqrt(2.0) * (nose_.spherical ? std::sqrt(cap.size / pi) : 0.5 * cap.size);
  // That is how far the middle of the cap lies ahead of a sphere's or a cylinder's centre.
  center_ = cap.middle + ((nose_.spherical ? 0.862 : 0.909) * nose_.radius) * wind_;
  clear_wall(vertices);
}

// A shock that starts too far off only has to come in, but one that is too near chokes the flow. So
// it gives way to a shoulder, and to the nose of a wide cone, until they have the room of a round
// nose.
void ShockEstimate::clear_wall(const WallVertices& vertices) {
  wider_nose_ = nose_;
  const double standoff = to_hyperbola(center_ - nose_.radius * wind_, -1.0 * wind_);
  const double step = 0.03 * nose_.radius;
  constexpr int most_steps = 40;
  for (int pass = 0; pass < most_steps; ++pass) {
    bool moves_ahead = false;
    bool widens = false;
    for (const WallVertices::Vertex& vertex : vertices.all) {
      const double facing = -dot(vertex.normal, wind_);
      if (distance_from_nose(vertex.position) > 2.0 * nose_.radius ||
          to_hyperbola(vertex.position, vertex.normal) > 0.9 * standoff)
        continue;
      (facing > 0.99 ? moves_ahead : widens) = true;
    }
    if (moves_ahead) {
      center_ = center_ - (0.5 * step) * wind_;
    } else if (widens) {
      wider_nose_.radius += step;
      center_ = center_ + step * wind_;
    } else {
      return;
    }
  }
}

double ShockEstimate::depth(const Point& position, const Point& direction) const {
  const double depth = to_hyperbola(position, direction);
  const double least = 0.5 * thinness_ * (distance_from_nose(position) + 0.3 * nose_.radius);
  return depth > least ? depth : least;
}

double ShockEstimate::to_hyperbola(const Point& position, const Point& direction) const {
  const Point offset = position - center_;
  const double along = dot(offset, wind_);
  const double aside = norm(offset - along * wind_);
  const double radius = wider_nose_.radius;
  const double slope = aside > radius ? (aside - radius) / std::hypot(along + radius, aside) : 0.0;
  const double mach = mach_number(flight_);
  // The hypersonic small-disturbance results for a cone and for a wedge.
  const double wedge = 0.25 * (flight_.gas.gamma + 1.0) * slope;
  const double sine = nose_.spherical ? std::sqrt(2.0 * wedge * slope + 1.0 / (mach * mach))
                                      : wedge + std::hypot(wedge, 1.0 / mach);
  const double forward = dot(direction, wind_);
  return BowShock(flight_, wider_nose_, std::asin(std::min(sine, 0.9)))
      .distance({along, aside, 0.0},
                {forward, std::sqrt(std::max(1.0 - forward * forward, 0.0)), 0.0});
}

}  // namespace bowshock
