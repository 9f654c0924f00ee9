#include "mesh/body/grow_mesh.hpp"

#include <fmt/core.h>

#include <optional>
#include <utility>

#include "core/error.hpp"
#include "mesh/body/shock_estimate.hpp"
#include "mesh/generate/spacing.hpp"
#include "mesh/sides.hpp"
#include "mesh/transform.hpp"
#include "mesh/validity.hpp"
#include "physics/flow_state.hpp"
#include "physics/real_gas/real_gas.hpp"

namespace bowshock {
namespace {

/// Below it the flow that leaves a hemisphere's equator is not yet supersonic throughout.
constexpr double least_body_mach = 1.9;
/// The lines must stay apart up to this multiple of the estimated depth.
constexpr double room_for_shock = 1.5;

/// How the layers divide a line.
struct Layering {
  /// The wall cell over the length that `stagnation_wall_spacing` gives.
  double wall_cell;
  double growth;
  /// As shares of the line.
  double thickest;
  double outermost;
};

bool is_concave(const WallVertices& vertices) {
  for (const WallVertices::Vertex& vertex : vertices.all) {
    for (const WallVertices::Link& link : vertex.links) {
      const WallVertices::Vertex& other = vertices.all[link.vertex];
      if (dot(other.normal - vertex.normal, normalized(other.position - vertex.position)) <
          -radians(1.0))
        return true;
    }
  }
  return false;
}

Layering layering_for(const Wall& wall, const WallVertices& vertices, const Growth& growth) {
  const bool is_3d = wall.dim == 3;
  Layering layering = is_3d ? Layering{3.0, 2.1, 0.25, 1.0} : Layering{1.5, 1.9, 0.18, 1.0};
  // A separated layer and the shocks that it makes lie well off the wall.
  if (is_concave(vertices)) {
    layering.growth = std::pow(layering.growth, 0.7);
    layering.thickest *= 0.7;
  }
  if (!growth.ends_at_shock) layering.thickest = is_3d ? 0.06 : 0.025;
  // The gas relaxes fastest just behind the shock. Thinner cells there change no result, and stall
  // the solve where they half resolve that.
  layering.outermost = growth.ends_at_shock && reacts(growth.flight.gas) ? 0.05 : layering.thickest;
  return layering;
}

/// How many cells lie below `level`, on a line whose first one is `first` thick.
double cells_below(double level, double first, const Layering& layering) {
  const double rate = std::log(layering.growth);
  const auto from_end = [&](double distance, double thinnest) {
    const double start = std::min(thinnest * rate / (layering.growth - 1.0), layering.thickest);
    const double graded = std::min(distance, (layering.thickest - start) / rate);
    return std::log1p(rate * graded / start) / rate - graded / layering.thickest;
  };
  const double outermost = layering.outermost < layering.thickest ? layering.outermost : 1.0;
  return level / layering.thickest + from_end(level, first) + from_end(1.0, outermost) -
         from_end(1.0 - level, outermost);
}

class Grower {
 public:
  Grower(const Wall& wall, const Growth& growth)
      : wall_(wall),
        growth_(growth),
        vertices_(wall),
        estimate_(wall, vertices_, growth.flight, growth.axisymmetric) {
    check_stream();
  }

  Mesh grow() {
    constexpr int most_attempts = 6;
    Point place{};
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
      aim_lines(std::ldexp(0.5, attempt));
      levels_.assign(vertices_.all.size(),
                     {0.0, 0.01, 0.5, growth_.ends_at_shock ? room_for_shock : 1.0});
      const std::optional<Point> fold = find_fold(build());
      if (fold) {
        if (attempt == 0) place = *fold;
        continue;
      }
      space_layers();
      return build();
    }
    throw InputError("no mesh can be grown near " + describe(place, wall_.dim) +
                     ", where the wall is so concave that lines from it cross; fill or round that "
                     "corner, or give a mesh.file");
  }

 private:
  void check_stream() const {
    const Point wind = normalized(growth_.flight.freestream.velocity);
    for (int axis = 1; axis < 3; ++axis) {
      if (!vertices_.is_halved[axis] || std::abs(wind[axis]) < 1e-9) continue;
      throw InputError(
          fmt::format("it is half a body, but the stream crosses its plane of symmetry, "
                      "{} = 0; give both halves",
                      "xyz"[axis]));
    }
  }

  /// Each line's direction is the mean of the normals within `reach` times its length.
  void aim_lines(double reach) {
    std::vector<Point> normals;
    std::vector<double> reaches;
    for (const WallVertices::Vertex& vertex : vertices_.all) {
      normals.push_back(vertex.normal);
      reaches.push_back(reach * estimate_.depth(vertex.position, vertex.normal));
    }
    directions_ = vertices_.smoothed(normals, reaches, true);
    depths_.clear();
    for (std::size_t v = 0; v < normals.size(); ++v) {
      const Point& position = vertices_.all[v].position;
      directions_[v] = normalized(directions_[v]);
      depths_.push_back(estimate_.depth(position, directions_[v]));
      if (growth_.ends_at_shock) continue;
      depths_[v] =
          room_for_shock * depths_[v] +
          viscous_margin(growth_.flight, estimate_.nose(), estimate_.distance_from_nose(position));
    }
  }

  /// Their heights, at each vertex.
  [[nodiscard]] std::vector<double> wall_cells(const Layering& layering) const {
    const Nose& nose = estimate_.nose();
    const double at_nose = layering.wall_cell * stagnation_wall_spacing(growth_.flight, nose);
    std::vector<double> heights;
    for (const WallVertices::Vertex& vertex : vertices_.all) {
      // A laminar layer thickens with the root of the distance over which the gas has sped up,
      // which round a shoulder is that of its own radius.
      const double run = estimate_.distance_from_nose(vertex.position);
      double distance = std::max(run, nose.radius);
      for (const WallVertices::Link& link : vertex.links) {
        const WallVertices::Vertex& other = vertices_.all[link.vertex];
        const double turn = angle_between(vertex.normal, other.normal);
        const double step = norm(other.position - vertex.position);
        if (turn * distance > step) distance = step / turn;
      }
      // Inviscid flow has a layer too: that of the gas from the strongest part of the shock.
      const double entropy_layer = 0.1 * estimate_.standoff() * (1.0 + run / nose.radius);
      heights.push_back(std::min(at_nose * std::sqrt(distance / nose.radius), entropy_layer));
    }
    constexpr double steepest_ratio = 1.4;
    for (bool changes = true; std::exchange(changes, false);) {
      for (std::size_t v = 0; v < heights.size(); ++v) {
        for (const WallVertices::Link& link : vertices_.all[v].links) {
          changes = changes || heights[v] > steepest_ratio * heights[link.vertex];
          heights[v] = std::min(heights[v], steepest_ratio * heights[link.vertex]);
        }
      }
    }
    return heights;
  }

  void space_layers() {
    const Layering layering = layering_for(wall_, vertices_, growth_);
    const std::vector<double> heights = wall_cells(layering);
    std::vector<double> firsts;
    double count = 0.0;
    for (std::size_t v = 0; v < depths_.size(); ++v) {
      firsts.push_back(heights[v] / depths_[v]);
      count = std::max(count, cells_below(1.0, firsts[v], layering));
    }
    const int layers = static_cast<int>(std::ceil(count));
    for (std::size_t v = 0; v < depths_.size(); ++v) {
      const double total = cells_below(1.0, firsts[v], layering);
      levels_[v] = {0.0};
      for (int layer = 1; layer < layers; ++layer) {
        levels_[v].push_back(find_root(
            [&](double level) {
              return cells_below(level, firsts[v], layering) - total * layer / layers;
            },
            0.0, 1.0));
      }
      levels_[v].push_back(1.0);
    }
  }

  [[nodiscard]] Point position_of(int face, int layer, int node) const {
    const int degree = wall_.degree;
    const int foot = node % wall_.nodes_per_face();
    const int step = node / wall_.nodes_per_face();
    Point direction{};
    double depth = 0.0;
    double level = 0.0;
    for (int c = 0; c < wall_.corners_per_face(); ++c) {
      const int v = vertices_.corners[face * wall_.corners_per_face() + c];
      const double weight = static_cast<double>(corner_weight(c, foot, degree, wall_.dim - 1)) /
                            power(degree, wall_.dim - 1);
      direction = direction + weight * directions_[v];
      depth += weight * depths_[v];
      level +=
          weight * ((degree - step) * levels_[v][layer] + step * levels_[v][layer + 1]) / degree;
    }
    return wall_.nodes[std::size_t(face) * wall_.nodes_per_face() + foot] +
           (level * depth) * normalized(direction);
  }

  [[nodiscard]] Mesh build() const {
    Mesh mesh{wall_.dim, wall_.degree, {}, {}, {}, wall_.names};
    const auto boundary = [&](const char* name) {
      return boundary_index(mesh.boundary_names, name);
    };
    const int layers = static_cast<int>(levels_[0].size()) - 1;
    const int count = wall_.corners_per_face();
    const int inflow = boundary(grown_name::inflow);
    for (int element = 0; element < wall_.face_count() * layers; ++element) {
      const int face = element / layers;
      const int layer = element % layers;
      for (int node = 0; node < mesh.nodes_per_element(); ++node)
        mesh.nodes.push_back(position_of(face, layer, node));
      for (int c = 0; c < 2 * count; ++c) {
        mesh.corners.push_back(GlobalIndex{vertices_.corners[face * count + c % count]} *
                                   (layers + 1) +
                               layer + c / count);
      }
      for (int side = 0; side < count; ++side) {
        using Beyond = WallVertices::Beyond;
        const Beyond beyond = vertices_.beyond[face * count + side];
        mesh.side_boundaries.push_back(
            beyond == Beyond::face ? Mesh::no_boundary
            : beyond == Beyond::rim
                ? boundary(grown_name::outflow)
                : boundary(growth_.axisymmetric ? grown_name::axis : grown_name::symmetry));
      }
      mesh.side_boundaries.push_back(layer == 0 ? wall_.boundaries[face] : Mesh::no_boundary);
      mesh.side_boundaries.push_back(layer == layers - 1 ? inflow : Mesh::no_boundary);
    }
    return mesh;
  }

  /// The place on the wall below the first element that is nearly or wholly inverted.
  [[nodiscard]] std::optional<Point> find_fold(const Mesh& mesh) const {
    const JacobianSampler sample(mesh);
    const int layers = static_cast<int>(levels_[0].size()) - 1;
    for (int element = 0; element < mesh.element_count(); ++element) {
      const JacobianRange range = sample(element);
      if (range.lowest > 0.0 && range.ratio() > 0.02) continue;
      return side_center(mesh, element / layers * layers, 2 * (mesh.dim - 1));
    }
    return std::nullopt;
  }

  const Wall& wall_;
  const Growth& growth_;
  WallVertices vertices_;
  ShockEstimate estimate_;
  // For each vertex.
  std::vector<Point> directions_;
  std::vector<double> depths_;
  std::vector<std::vector<double>> levels_;
};

void require_fast(const FlightCondition& flight) {
  if (mach_number(flight) >= least_body_mach) return;
  throw InputError(
      fmt::format("a mesh can be grown only for a stream above Mach {:g}, and this one is "
                  "at Mach {:.3g}; give a mesh.file",
                  least_body_mach, mach_number(flight)));
}

}  // namespace

Mesh grow_mesh(const Wall& wall, const Growth& growth) {
  require_fast(growth.flight);
  for (const char* name :
       {grown_name::inflow, grown_name::outflow, grown_name::axis, grown_name::symmetry}) {
    if (std::count(wall.names.begin(), wall.names.end(), name) == 0) continue;
    throw InputError(
        fmt::format("it has faces named '{}', which is a boundary that the solver adds; "
                    "keep only the body's own",
                    name));
  }
  return Grower(wall, growth).grow();
}

double shock_layer_reynolds(const Wall& wall, const Growth& growth) {
  const FlightCondition& flight = growth.flight;
  require_fast(flight);
  if (!flight.viscous) return HUGE_VAL;
  const ShockEstimate estimate(wall, WallVertices(wall), flight, growth.axisymmetric);
  return flight.freestream.density * norm(flight.freestream.velocity) * estimate.standoff() /
         dynamic_viscosity(flight.gas, total_temperature(flight.gas, flight.freestream));
}

}  // namespace bowshock
