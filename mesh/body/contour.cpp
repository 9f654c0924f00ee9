#include "mesh/body/contour.hpp"

#include <fmt/core.h>

#include <numeric>

#include "core/error.hpp"
#include "mesh/body/profile.hpp"
#include "mesh/sides.hpp"
#include "mesh/validity.hpp"

namespace bowshock {
namespace {

constexpr double turn_of_element = radians(6.0);
constexpr int most_contour_elements = 2000;

double width_of(const std::vector<Point>& points) {
  Point low = points[0];
  Point high = low;
  for (const Point& point : points) enclose(point, low, high);
  return high[1] - low[1];
}

void refuse_crossings(const std::vector<Point>& points) {
  const auto left = [&](int s) { return std::min(points[s][0], points[s + 1][0]); };
  const auto straddles = [&](int a, int b) {
    const Point along = points[a + 1] - points[a];
    const double margin = 1e-9 * norm(along) * norm(points[b + 1] - points[b]);
    const auto [low, high] = sorted(std::array{cross(along, points[b] - points[a])[2],
                                               cross(along, points[b + 1] - points[a])[2]});
    return low < margin && high > -margin && high - low > margin;
  };
  const int count = static_cast<int>(points.size()) - 1;
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) { return left(a) < left(b); });
  for (auto a = order.begin(); a != order.end(); ++a) {
    const double right = std::max(points[*a][0], points[*a + 1][0]);
    for (auto b = a + 1; b != order.end() && left(*b) <= right; ++b) {
      const int apart = std::abs(*a - *b);
      if (apart == 1 || (apart == count - 1 && points.front() == points.back())) continue;
      if (!straddles(*a, *b) || !straddles(*b, *a)) continue;
      throw InputError("the contour crosses itself near " + describe(points[std::max(*a, *b)], 2) +
                       "; list its points in order along the wall");
    }
  }
}

/// Leaves the upper half of a body of revolution, from the axis on.
void keep_upper_half(std::vector<Point>& points) {
  const auto [lowest, highest] = std::minmax_element(
      points.begin(), points.end(), [](const Point& a, const Point& b) { return a[1] < b[1]; });
  if ((*lowest)[1] < 0.0) {
    throw InputError("the contour crosses the axis and reaches " + describe(*lowest, 2) +
                     "; with physics.axisymmetric, give only the half above y = 0");
  }
  if ((*lowest)[1] > 0.0) {
    throw InputError("the contour comes no nearer to the axis than " + describe(*lowest, 2) +
                     "; begin it at the nose, on y = 0");
  }
}

/// With the gas on the left.
void orient_contour(std::vector<Point>& points) {
  // Closed far downstream, the contour then runs clockwise.
  const double far = (*std::max_element(points.begin(), points.end()))[0];
  double area = 0.0;
  for (std::size_t i = 0; i + 1 < points.size(); ++i)
    area += (2.0 * far - points[i][0] - points[i + 1][0]) * (points[i + 1][1] - points[i][1]);
  if (area == 0.0 ? points.front()[1] > points.back()[1] : area < 0.0)
    std::reverse(points.begin(), points.end());
}

std::vector<Point> flipped(std::vector<Point> points) {
  std::reverse(points.begin(), points.end());
  for (Point& point : points) point[1] = 0.0 - point[1];
  return points;
}

/// The part that a stream along x sees, from below to above.
std::vector<Point> forebody_of(std::vector<Point> points, bool& is_cut) {
  if (points.front() == points.back()) {
    points.pop_back();
    std::rotate(points.begin(), std::max_element(points.begin(), points.end()), points.end());
    points.push_back(points.front());
  }
  const auto nose = std::min_element(points.begin(), points.end());
  std::vector<Point> lower = flipped({points.begin(), nose + 1});
  std::vector<Point> upper(nose, points.end());
  // The way back along the axis closes a half body, and is no wall.
  const auto is_axis = [](const std::vector<Point>& side) {
    return side.size() == 1 || (side[0][1] == 0.0 && side[1][1] == 0.0);
  };
  for (std::vector<Point>* side : {&lower, &upper}) {
    if (is_axis(*side)) side->resize(1);
    is_cut = cut_off_afterbody(*side) || is_cut;
  }
  points = flipped(lower);
  points.insert(points.end(), upper.begin() + 1, upper.end());
  return points;
}

}  // namespace

bool cut_off_afterbody(std::vector<Point>& points) {
  std::size_t widest = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (points[i][1] >= points[widest][1]) widest = i;
    // Measured from the widest point, the lean is not that of a rounded digit.
    const Point fall = points[i] - points[widest];
    const Point step = points[i] - points[i - 1];
    if (-fall[1] <= mirror_tolerance * (points[widest][1] - points[0][1]) ||
        std::atan2(-step[1], step[0]) <= steepest_afterbody)
      continue;
    points.resize(widest + 1);
    return true;
  }
  return false;
}

void require_blunt(double angle, const Point& tip, int dim) {
  // Beyond this the shock stands off a cone at any Mach number, in air.
  constexpr double least_half_angle = radians(58.0);
  if (angle >= least_half_angle) return;
  throw InputError(fmt::format(
      "the nose at {} is sharp, with a half-angle of {:.0f} degrees, so no bow shock stands off "
      "it; round it, or give a mesh.file",
      describe(tip, dim), angle * 180.0 / pi));
}

Wall wall_from_contour(std::vector<Point> points, bool axisymmetric, double sharp_angle) {
  const double width = points.empty() ? 0.0 : width_of(points);
  if (width == 0.0) throw InputError("the contour has no extent in y; give its points as x, y");
  const auto coincide = [&](const Point& a, const Point& b) { return norm(a - b) < 1e-9 * width; };
  points.erase(std::unique(points.begin(), points.end(), coincide), points.end());
  if (coincide(points.front(), points.back())) points.back() = points.front();
  double& lowest = (*std::min_element(points.begin(), points.end(),
                                      [](auto& a, auto& b) { return a[1] < b[1]; }))[1];
  if (const double offset = lowest; std::abs(offset) < mirror_tolerance * width) {
    for (Point& point : points) point[1] = point[1] == offset ? 0.0 : point[1];
    for (Point* end : {&points.front(), &points.back()}) {
      if (std::abs((*end)[1]) < mirror_tolerance * width) (*end)[1] = 0.0;
    }
  }
  refuse_crossings(points);
  if (axisymmetric) keep_upper_half(points);
  orient_contour(points);

  Wall wall{2, max_geometry_degree, {}, {}, {}, {"wall"}};
  points = forebody_of(std::move(points), wall.is_cut);
  if (points.size() < 2 || (axisymmetric && points[0][1] != 0.0))
    throw InputError("the contour has no nose that faces -x; the stream runs along +x");
  const Profile profile(points, sharp_angle);
  if (points[0][1] == 0.0) require_blunt(profile.first_angle(), points[0], 2);
  if (profile.nose_size() == 0.0) {
    throw InputError("the contour has no nose that faces -x at " +
                     describe(*std::min_element(points.begin(), points.end()), 2) +
                     "; the stream runs along +x, and a sharp nose needs a mesh.file");
  }

  std::vector<double> vertices{0.0};
  for (std::size_t b = 1; b < profile.breaks().size(); ++b) {
    const double start = vertices.back();
    const double end = profile.breaks()[b];
    const double count = std::ceil(profile.elements_between(start, end, turn_of_element) - 0.1);
    for (const double place :
         profile.divide(start, end, std::max(static_cast<int>(count), 1), turn_of_element))
      vertices.push_back(place);
    if (vertices.size() <= most_contour_elements) continue;
    throw InputError(
        fmt::format("the contour is so rough that it needs over {} elements by {}; "
                    "smooth it, or save it with more digits",
                    most_contour_elements, describe(profile.at(end), 2)));
  }
  for (int face = 0; face + 1 < static_cast<int>(vertices.size()); ++face) {
    for (int node = 0; node <= wall.degree; ++node) {
      const double share = static_cast<double>(node) / wall.degree;
      wall.nodes.push_back(profile.at((1.0 - share) * vertices[face] + share * vertices[face + 1]));
    }
    wall.corners.insert(wall.corners.end(), {face, face + 1});
    wall.boundaries.push_back(0);
  }
  return wall;
}

}  // namespace bowshock
