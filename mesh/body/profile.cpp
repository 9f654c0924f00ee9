#include "mesh/body/profile.hpp"

#include <optional>

namespace bowshock {
namespace {

/// A smaller kink is taken for rounding.
constexpr double least_corner = radians(1.5);
/// From one element to the next, as a share of its size.
constexpr double size_growth = 0.35;
constexpr double concave_growth = 0.08;
/// The elements at a corner, as a share of those that its distance from the nose allows.
constexpr double corner_share = 0.15;

Point heading(double angle) { return {std::cos(angle), std::sin(angle), 0.0}; }
double wrapped(double angle) { return std::remainder(angle, 2.0 * pi); }

double distance_from_chord(const Point& point, const Point& start, const Point& end) {
  const Point chord = end - start;
  const double share = std::clamp(dot(point - start, chord) / dot(chord, chord), 0.0, 1.0);
  return norm(point - (start + share * chord));
}

/// How far the points stray from the circles through their neighbours. Straight stretches count for
/// nothing, since they may be exact whatever the digits.
double scatter_of(const std::vector<Point>& points) {
  const auto bend = [&](std::size_t i) {
    const Point before = points[i] - points[i - 1];
    const Point after = points[i + 1] - points[i];
    return 2.0 * cross(before, after)[2] / (norm(before) * norm(after) * norm(before + after));
  };
  std::vector<double> strays;
  for (std::size_t i = 2; i + 2 < points.size(); ++i) {
    const double reach = std::min(norm(points[i] - points[i - 1]), norm(points[i + 1] - points[i]));
    const double stray = std::abs(bend(i - 1) - 2.0 * bend(i) + bend(i + 1)) * reach * reach / 6.0;
    if (stray > 0.0) strays.push_back(stray);
  }
  constexpr std::size_t enough = 30;
  if (strays.size() < enough) return 0.0;
  const auto middle = strays.begin() + static_cast<std::ptrdiff_t>(strays.size() / 2);
  std::nth_element(strays.begin(), middle, strays.end());
  return *middle;
}

/// The method of Douglas and Peucker (1973).
std::vector<Point> thinned(const std::vector<Point>& points, double tolerance) {
  const Point nose = *std::min_element(points.begin(), points.end());
  // The curvature of what is left then owes only a few per cent to the scatter.
  const double floor = 50.0 * scatter_of(points);
  // No element needs its wall sampled more finely than this allows.
  tolerance = std::max(tolerance, 1e-6);
  std::vector<Point> kept{points.front()};
  std::vector<std::size_t> ends{points.size() - 1};
  for (std::size_t start = 0; !ends.empty();) {
    std::size_t furthest = start;
    double most = 0.0;
    bool strays = false;
    for (std::size_t i = start + 1; i < ends.back(); ++i) {
      const double distance = distance_from_chord(points[i], points[start], points[ends.back()]);
      strays = strays || distance > floor + tolerance * norm(points[i] - nose);
      if (distance > most) furthest = i;
      most = std::max(most, distance);
    }
    if (strays) {
      ends.push_back(furthest);
    } else {
      kept.push_back(points[start = ends.back()]);
      ends.pop_back();
    }
  }
  return kept;
}

double least_in_size(double a, double b) {
  return a * b <= 0.0 ? 0.0 : std::abs(a) < std::abs(b) ? a : b;
}

}  // namespace

Profile::Profile(const std::vector<Point>& points, double sharp_angle, double tolerance)
    : points_(thinned(points, tolerance)), places_{0.0}, is_corner_(points_.size(), false) {
  for (int s = 0; s < segments(); ++s)
    places_.push_back(places_.back() + norm(points_[s + 1] - points_[s]));
  find_corners(sharp_angle);
  find_angles();
  measure_nose();
  find_breaks();
}

double Profile::chord_angle(int segment) const {
  const Point along = points_[segment + 1] - points_[segment];
  return std::atan2(along[1], along[0]);
}

double Profile::turn_at(int point) const {
  return wrapped(chord_angle(point) - chord_angle(point - 1));
}

double Profile::bend_at(int point) const {
  return 2.0 * std::sin(turn_at(point)) / norm(points_[point + 1] - points_[point - 1]);
}

double Profile::curvature_of(int segment) const {
  return wrapped(angles_[segment][1] - angles_[segment][0]) / chord(segment);
}

// A corner turns by far more than the curvature on either side of it explains.
void Profile::find_corners(double sharp_angle) {
  const auto is_inner = [&](int point) { return point > 0 && point < segments(); };
  const auto segment_from = [&](int point, int way) { return way > 0 ? point : point - 1; };
  // How far the curve leans from the chord to the next point, by the points beyond that.
  const auto lean = [&](int point, int way) {
    const int next = point + way;
    if (!is_inner(next)) return 0.0;
    const double own = 0.5 * bend_at(next) * chord(segment_from(point, way));
    if (!is_inner(next + way)) return own;
    return least_in_size(
        own, turn_at(next) - 0.5 * bend_at(next + way) * chord(segment_from(next, way)));
  };
  for (int i = 1; i < segments(); ++i) {
    const double turn = std::abs(turn_at(i));
    const auto explained = [&](int way) {
      // The last segment has no points beyond it, and is taken to bend like its neighbour.
      return std::abs(least_in_size(turn_at(i), lean(i, is_inner(i + way) ? way : -way)));
    };
    const double rest = turn - explained(-1) - explained(1);
    const auto is_on_arc = [&](int way) {
      const auto is_alike = [&](int other) {
        return is_inner(other) &&
               std::abs(bend_at(other) - bend_at(i)) < 0.3 * std::abs(bend_at(i));
      };
      return is_alike(i + way) && is_alike(i + 2 * way);
    };
    is_corner_[i] = turn > sharp_angle ||
                    (rest > least_corner && rest > 0.7 * turn && !is_on_arc(-1) && !is_on_arc(1));
  }
}

// Three circles pass through each point. The one whose curvature is most like its neighbour's gives
// the tangent, as in essentially non-oscillatory interpolation.
void Profile::find_angles() {
  const auto half_turn = [&](int point, int segment) {
    return std::asin(std::clamp(0.5 * bend_at(point) * chord(segment), -1.0, 1.0));
  };
  const auto unlike = [&](int a, int b) { return std::abs(bend_at(a) - bend_at(b)); };
  std::vector<std::optional<double>> tangents(points_.size());
  for (int i = 1; i < segments(); ++i) {
    if (is_corner_[i]) continue;
    double sum = 0.0;
    double weights = 0.0;
    const auto consider = [&](double lead, double doubt) {
      const double weight = std::pow(doubt + 1e-12, -4);
      sum += weight * lead;
      weights += weight;
    };
    double doubt = 0.0;
    for (const int way : {-1, 1}) {
      if (!is_smooth(i + way)) continue;
      doubt = std::max(doubt, unlike(i, i + way));
      if (!is_smooth(i + 2 * way)) continue;
      const int segment = way > 0 ? i : i - 1;
      const double lead = half_turn(i + way, segment);
      consider(way > 0 ? turn_at(i) - lead : lead,
               2.0 * unlike(i + way, i + 2 * way) * chord(segment));
    }
    consider(half_turn(i, i - 1), doubt * std::min(chord(i - 1), chord(i)));
    tangents[i] = chord_angle(i - 1) + sum / weights;
  }
  // Whoever draws a line gives only its ends. The least error in the tangent of an arc beside it
  // would make it bulge.
  for (int s = 0; s < segments(); ++s) {
    const double beside =
        std::max(is_smooth(s) ? chord(s - 1) : 0.0, is_smooth(s + 1) ? chord(s + 1) : 0.0);
    const auto goes_on = [&](int end, int outer) {
      return is_smooth(end) && is_smooth(outer) &&
             std::abs(bend_at(end)) > 0.6 * std::abs(bend_at(outer));
    };
    if (chord(s) < 3.0 * beside || goes_on(s, s - 1) || goes_on(s + 1, s + 2)) continue;
    for (const int end : {s, s + 1}) {
      if (is_smooth(end)) tangents[end] = chord_angle(s);
    }
  }
  for (int s = 0; s < segments(); ++s) {
    const double own = chord_angle(s);
    const auto end = [&](int near, int far) {
      return tangents[near].value_or(own - wrapped(tangents[far].value_or(own) - own));
    };
    angles_.push_back({end(s, s + 1), end(s + 1, s)});
  }
  // A round nose meets its axis at a right angle.
  if (points_[0][1] == 0.0 && std::abs(first_angle() - 0.5 * pi) < least_corner)
    angles_[0][0] = 0.5 * pi;
}

Point Profile::at(double place) const {
  if (place >= length()) return points_.back();
  const auto s = static_cast<int>(std::upper_bound(places_.begin() + 1, places_.end(), place) -
                                  places_.begin() - 1);
  const double t = (place - places_[s]) / chord(s);
  const Point along = points_[s + 1] - points_[s];
  // With this length of the tangents, the middle of a circular arc lies on the circle.
  const auto excess = [&](double angle) {
    return (2.0 * chord(s) / (1.0 + std::cos(angle - chord_angle(s)))) * heading(angle) - along;
  };
  return points_[s] + t * along +
         (t * (1.0 - t)) * ((1.0 - t) * excess(angles_[s][0]) - t * excess(angles_[s][1]));
}

void Profile::measure_nose() {
  const auto faces_stream = [&](int s) { return std::sin(chord_angle(s)) > std::sqrt(0.5); };
  int first = static_cast<int>(std::min_element(points_.begin(), points_.end()) - points_.begin());
  int last = first;
  while (first > 0 && faces_stream(first - 1)) --first;
  while (last < segments() && faces_stream(last)) ++last;
  const bool is_half = first == 0 && points_[0][1] == 0.0;
  nose_place_ = is_half ? 0.0 : 0.5 * (places_[first] + places_[last]);
  nose_size_ = places_[last] - nose_place_;
}

void Profile::find_breaks() {
  breaks_ = {0.0};
  for (int i = 1; i < segments(); ++i) {
    const double before = curvature_of(i - 1);
    const double after = curvature_of(i);
    const double jump = std::abs(after - before);
    const double beside = (is_smooth(i - 1) ? std::abs(before - curvature_of(i - 2)) : 0.0) +
                          (is_smooth(i + 1) ? std::abs(after - curvature_of(i + 1)) : 0.0);
    const double reach = nose_size_ + std::abs(places_[i] - nose_place_);
    const bool jumps = jump > 3.0 * beside && jump * reach > 0.3 &&
                       jump > 0.4 * std::max(std::abs(before), std::abs(after));
    // A sliver of an element would do more harm than the jump.
    const double room = std::min(places_[i] - breaks_.back(), length() - places_[i]);
    if (is_corner_[i] || (jumps && room > 0.5 * size_at(places_[i], radians(8.0))))
      breaks_.push_back(places_[i]);
  }
  breaks_.push_back(length());
}

std::vector<double> Profile::corners() const {
  std::vector<double> places;
  for (int i = 0; i <= segments(); ++i) {
    if (!is_smooth(i)) places.push_back(places_[i]);
  }
  return places;
}

double Profile::size_at(double place, double turn) const {
  const auto longest = [&](double where) {
    return 1.3 * turn * std::max(nose_size_, std::abs(where - nose_place_));
  };
  double size = longest(place);
  for (int s = 0; s < segments(); ++s) {
    // The flow does not follow a tighter curve, which is a corner to it.
    const double shortest = corner_share * longest(places_[s]);
    const double gap = std::max({places_[s] - place, place - places_[s + 1], 0.0});
    const double own = turn / std::max(std::abs(curvature_of(s)), 1e-300);
    size = std::min(size, std::max(own, 0.1 * shortest) + size_growth * gap);
    if (!is_corner_[s]) continue;
    // A boundary layer may separate far ahead of a concave corner, and does so falsely on long
    // cells.
    const double growth = turn_at(s) > 0.0 ? concave_growth : size_growth;
    size = std::min(size, shortest + growth * std::abs(place - places_[s]));
  }
  return size;
}

std::vector<std::array<double, 2>> Profile::count_along(double start, double end,
                                                        double turn) const {
  constexpr double step_share = 0.1;
  std::vector<std::array<double, 2>> counts{{start, 0.0}};
  while (counts.back()[0] < end) {
    const auto [place, count] = counts.back();
    const double next = std::min(place + step_share * size_at(place, turn), end);
    counts.push_back({next, count + (next - place) / size_at(0.5 * (place + next), turn)});
  }
  return counts;
}

double Profile::elements_between(double start, double end, double turn) const {
  return count_along(start, end, turn).back()[1];
}

std::vector<double> Profile::divide(double start, double end, int count, double turn) const {
  const std::vector<std::array<double, 2>> counts = count_along(start, end, turn);
  std::vector<double> vertices;
  auto above = counts.begin();
  for (int v = 1; v < count; ++v) {
    const double wanted = counts.back()[1] * v / count;
    while ((*above)[1] < wanted) ++above;
    const auto [place, before] = *std::prev(above);
    vertices.push_back(place + ((*above)[0] - place) * (wanted - before) / ((*above)[1] - before));
  }
  vertices.push_back(end);
  return vertices;
}

}  // namespace bowshock
