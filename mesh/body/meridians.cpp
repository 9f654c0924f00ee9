#include "mesh/body/meridians.hpp"

#include "core/error.hpp"
#include "mesh/body/contour.hpp"
#include "mesh/body/profile.hpp"

namespace bowshock {
namespace {

constexpr double turn_along_meridian = radians(16.0);
/// A section's points stray from the true surface by a small share of a facet's own sag.
constexpr double section_tolerance = 5e-4;
/// The middle of each side of the nose's block lies at this share of the nose's size.
constexpr double block_share = 0.45;

/// The section of the surface by a half-plane through the axis, as distances along and from it.
class Meridian {
 public:
  Meridian(const Facets& facets, const Point& axis, const Point& outward, double sharp_angle)
      : axis_(axis), outward_(outward), profile_(section(facets), sharp_angle, section_tolerance) {
    require_blunt(profile_.first_angle(), at(0.0), 3);
  }

  [[nodiscard]] bool is_cut() const { return is_cut_; }
  [[nodiscard]] const Profile& profile() const { return profile_; }
  [[nodiscard]] Point at(double place) const {
    const Point point = profile_.at(place);
    return axis_ + Point{point[0], 0.0, 0.0} + point[1] * outward_;
  }

 private:
  std::vector<Point> section(const Facets& facets) {
    // The plane is shifted by a hair into the body, so that it meets no vertex.
    const double hair = 1e-9;
    const Point inside = normalized({0.0, facets.half(1) + 0.3 * (facets.half(1) == 0 ? 1.0 : 0.0),
                                     facets.half(2) + 0.7 * (facets.half(2) == 0 ? 1.0 : 0.0)});
    const Point origin = axis_ + (hair * norm(facets.high() - facets.low())) * inside;
    const Point across = cross({1.0, 0.0, 0.0}, outward_);
    std::vector<Point> points;
    for (const Facets::Facet& facet : facets.all()) {
      for (int c = 0; c < facet.size; ++c) {
        const int next = (c + 1) % facet.size;
        const double from = dot(facet.corners[c] - origin, across);
        const double to = dot(facet.corners[next] - origin, across);
        if ((from < 0.0) == (to < 0.0)) continue;
        // A cone's facets may be as long as itself, and along them a slight error of the normals
        // makes a large bulge.
        if (std::abs(from - to) < 0.4 * norm(facet.corners[next] - facet.corners[c])) continue;
        const auto start = static_cast<int>(facet.vertices[c]);
        const auto end = static_cast<int>(facet.vertices[next]);
        if (facets.is_diagonal(start, end)) continue;
        const Point point = facets.on_edge(start, end, from / (from - to));
        const double radius = dot(point - axis_, outward_);
        if (radius > 1e-4 * std::abs(from - to)) points.push_back({point[0], radius, 0.0});
      }
    }
    return in_order(std::move(points));
  }

  /// From the nose to the rim, as seen from a point on the axis below the widest.
  std::vector<Point> in_order(std::vector<Point> points) {
    if (points.size() < 2) refuse(axis_);
    const Point widest = *std::max_element(
        points.begin(), points.end(), [](const Point& a, const Point& b) { return a[1] < b[1]; });
    const double eye = std::max(widest[0], axis_[0] + 0.1 * widest[1]);
    const auto bearing = [&](const Point& point) { return std::atan2(point[1], eye - point[0]); };
    std::sort(points.begin(), points.end(),
              [&](const Point& a, const Point& b) { return bearing(a) < bearing(b); });
    points.insert(points.begin(), {axis_[0], 0.0, 0.0});
    const auto coincide = [&](const Point& a, const Point& b) {
      return norm(a - b) < 1e-6 * widest[1];
    };
    points.erase(std::unique(points.begin(), points.end(), coincide), points.end());
    is_cut_ = cut_off_afterbody(points);
    if (points.back()[1] < 0.5 * widest[1])
      refuse(axis_ + Point{points.back()[0] - axis_[0], 0.0, 0.0} + points.back()[1] * outward_);
    for (Point& point : points) point[0] -= axis_[0];
    return points;
  }

  [[noreturn]] static void refuse(const Point& place) {
    throw InputError("no mesh can be grown near " + describe(place, 3) +
                     ", where the surface hides a part of itself from its axis; remove fins and "
                     "recesses, or give a mesh.file");
  }

  Point axis_;
  Point outward_;
  bool is_cut_ = false;
  Profile profile_;
};

/// Where the axis meets the surface: at the foremost vertex, or the most central of several.
Point nose_of(const Facets& facets) {
  const Point extent = facets.high() - facets.low();
  Point middle = 0.5 * (facets.low() + facets.high());
  for (const int axis : {1, 2}) middle[axis] = facets.half(axis) != 0 ? 0.0 : middle[axis];
  const auto aside = [&](const Point& point) {
    return std::hypot(point[1] - middle[1], point[2] - middle[2]);
  };
  Point nose = facets.all()[0].corners[0];
  const auto rank = [&](const Point& point) { return point[0] + 0.02 * aside(point); };
  for (const Facets::Facet& facet : facets.all()) {
    for (int c = 0; c < facet.size; ++c)
      nose = std::min(nose, facet.corners[c], [&](auto& a, auto& b) { return rank(a) < rank(b); });
  }
  // A flat face need have no vertex but on its edge.
  const bool is_flat =
      std::any_of(facets.all().begin(), facets.all().end(), [&](const auto& facet) {
        return facet.normal[0] < -1.0 + 1e-10 &&
               facet.corners[0][0] < facets.low()[0] + 1e-9 * norm(extent);
      });
  if (is_flat) return {facets.low()[0], middle[1], middle[2]};
  for (const int axis : {1, 2}) nose[axis] = facets.half(axis) != 0 ? 0.0 : nose[axis];
  return nose;
}

class Remesher {
 public:
  Remesher(const Facets& facets, double sharp_angle, int reach)
      : facets_(facets), sharp_angle_(sharp_angle), reach_(reach), nose_(nose_of(facets)) {
    std::map<Lattice, const Meridian*> rim;
    for_each_vertex([&](const Lattice& vertex) {
      if (std::max(std::abs(vertex[0]), std::abs(vertex[1])) == reach_)
        rim[vertex] = &meridian_through(vertex);
    });
    divide(rim);
  }

  Remeshed cover(const std::vector<std::string>& group_names) {
    result_.quadrilaterals.group_names = group_names;
    for_each_vertex([&](const Lattice& vertex) {
      const auto [i, j, ring] = vertex;
      if (holds({i + 1, j + 1, 0}))
        add({{vertex, {i, j + 1, 0}, {i + 1, j + 1, 0}, {i + 1, j, 0}}});
      const Lattice next = next_round(vertex);
      if (stations_.count(vertex) == 0 || !holds(next)) return;
      for (int r = 0; r + 1 < static_cast<int>(stations_.at(vertex).size()); ++r)
        add({{{i, j, r}, {next[0], next[1], r}, {next[0], next[1], r + 1}, {i, j, r + 1}}});
    });
    return std::move(result_);
  }

 private:
  /// A vertex of the nose's block, in y and z from its middle, and how many rings behind it.
  using Lattice = std::array<int, 3>;

  [[nodiscard]] bool holds(const Lattice& vertex) const {
    return std::max(std::abs(vertex[0]), std::abs(vertex[1])) <= reach_ &&
           vertex[0] * facets_.half(1) >= 0 && vertex[1] * facets_.half(2) >= 0;
  }

  template <class Visit>
  void for_each_vertex(const Visit& visit) const {
    for (int j = -reach_; j <= reach_; ++j) {
      for (int i = -reach_; i <= reach_; ++i) {
        if (holds({i, j, 0})) visit(Lattice{i, j, 0});
      }
    }
  }

  /// Along the block's edge, from y towards z.
  [[nodiscard]] Lattice next_round(const Lattice& vertex) const {
    const auto [i, j, ring] = vertex;
    if (i == reach_ && j < reach_) return {i, j + 1, 0};
    if (j == reach_ && i > -reach_) return {i - 1, j, 0};
    return i == -reach_ && j > -reach_ ? Lattice{i, j - 1, 0} : Lattice{i + 1, j, 0};
  }

  /// The block's edge has its meridians at equal angles.
  const Meridian& meridian_through(const Lattice& vertex) {
    const int ring = std::max({std::abs(vertex[0]), std::abs(vertex[1]), 1});
    const auto spread = [&](int index) {
      return std::abs(index) == ring ? std::copysign(1.0, index)
                                     : std::tan(0.25 * pi * index / ring);
    };
    const Point outward = normalized({0.0, spread(vertex[0]), spread(vertex[1])});
    const Meridian& meridian =
        meridians_.try_emplace(outward, facets_, nose_, outward, sharp_angle_).first->second;
    result_.is_cut = result_.is_cut || meridian.is_cut();
    return meridian;
  }

  /// The block is rounder than a square, but keeps its corners.
  double place_of(const Lattice& vertex) {
    const double ring = std::max(std::abs(vertex[0]), std::abs(vertex[1]));
    const Profile& profile = meridian_through(vertex).profile();
    const double size = std::min(profile.nose_size(), 1.4 * profile.breaks()[1]);
    return block_share * size * (0.4 * ring + 0.6 * std::hypot(vertex[0], vertex[1])) / reach_;
  }

  /// All meridians get as many elements between their breaks, or those on which they agree.
  void divide(const std::map<Lattice, const Meridian*>& rim) {
    const auto agree = [&](const auto& places_of) {
      return std::all_of(rim.begin(), rim.end(), [&](const auto& entry) {
        return places_of(entry.second->profile()).size() ==
               places_of(rim.begin()->second->profile()).size();
      });
    };
    const bool has_breaks = agree([](const Profile& profile) { return profile.breaks(); });
    const bool has_corners = agree([](const Profile& profile) { return profile.corners(); });
    const auto ends_of = [&](const Profile& profile) {
      return has_breaks    ? profile.breaks()
             : has_corners ? profile.corners()
                           : std::vector{0.0, profile.length()};
    };
    for (const auto& entry : rim) stations_[entry.first] = {place_of(entry.first)};
    for (std::size_t piece = 1; piece < ends_of(rim.begin()->second->profile()).size(); ++piece) {
      const auto end_of_piece = [&](const Profile& profile) { return ends_of(profile)[piece]; };
      double count = 1.0;
      for (const auto& [vertex, meridian] : rim) {
        const Profile& profile = meridian->profile();
        count =
            std::max(count, profile.elements_between(stations_[vertex].back(),
                                                     end_of_piece(profile), turn_along_meridian));
      }
      for (const auto& [vertex, meridian] : rim) {
        std::vector<double>& stations = stations_[vertex];
        for (const double place : meridian->profile().divide(
                 stations.back(), end_of_piece(meridian->profile()),
                 static_cast<int>(std::ceil(count - 0.1)), turn_along_meridian))
          stations.push_back(place);
      }
    }
  }

  int node_at(const Lattice& vertex) {
    std::vector<Point>& nodes = result_.quadrilaterals.nodes;
    const auto [entry, is_new] = numbers_.try_emplace(vertex, static_cast<int>(nodes.size()));
    if (!is_new) return entry->second;
    const Lattice base{vertex[0], vertex[1], 0};
    nodes.push_back(base == Lattice{}
                        ? nose_
                        : meridian_through(base).at(vertex[2] > 0 ? stations_[base][vertex[2]]
                                                                  : place_of(base)));
    return entry->second;
  }

  /// It takes the group of the nearest facet.
  void add(const std::array<Lattice, 4>& corners) {
    std::array<int, 4> nodes{};
    for (int c = 0; c < 4; ++c) nodes[c] = node_at(corners[c]);
    const Point center = result_.quadrilaterals.center(nodes.data(), 4);
    const auto distance = [&](const Facets::Facet& facet) {
      return norm((1.0 / 3.0) * (facet.corners[0] + facet.corners[1] + facet.corners[2]) - center);
    };
    const Facets::Facet& nearest =
        *std::min_element(facets_.all().begin(), facets_.all().end(),
                          [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
    result_.quadrilaterals.add(tensor_cell(2, 1), nodes.data(),
                               nearest.block->groups[nearest.cell]);
  }

  const Facets& facets_;
  double sharp_angle_;
  int reach_;
  Point nose_;
  std::map<Point, Meridian> meridians_;
  /// For each vertex of the block's edge: its own place on its meridian, and those of the rings.
  std::map<Lattice, std::vector<double>> stations_;
  std::map<Lattice, int> numbers_;
  Remeshed result_;
};

}  // namespace

Remeshed remesh_along_meridians(const Facets& facets, const std::vector<std::string>& group_names,
                                double sharp_angle, int reach) {
  return Remesher(facets, sharp_angle, reach).cover(group_names);
}

}  // namespace bowshock
