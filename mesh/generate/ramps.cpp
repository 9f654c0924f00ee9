#include <algorithm>

#include "core/error.hpp"
#include "mesh/generate/block.hpp"
#include "mesh/generate/flow_estimates.hpp"
#include "mesh/generate/shapes.hpp"
#include "mesh/generate/spacing.hpp"

namespace bowshock::shapes {
namespace {

/// A corner of the floor, and the depth of the domain above it.
struct Station {
  double x;
  double y;
  double depth;
  /// The share of the cells that lie upstream.
  double cell_share;
};

bool is_viscous(const ShapeOptions& options) { return options.flight && options.flight->viscous; }

/// Vertical grid lines over a floor through `stations`. The wall starts at the second; upstream of
/// it the floor is the boundary `lead_in`. `wall_cell` applies at the last station.
Mesh ramp(const ShapeOptions& options, const std::vector<Station>& stations,
          const std::string& lead_in, double wall_cell) {
  const int cells = options.cells[0];
  const int pieces = int(stations.size()) - 1;
  if (cells < pieces) {
    throw InputError("this shape needs at least " + std::to_string(pieces) + " cells along x");
  }

  std::vector<double> x{stations[0].x};
  std::vector<double> floor{stations[0].y};
  std::vector<double> depth{stations[0].depth};
  int wall_start = 0;
  for (int piece = 1; piece <= pieces; ++piece) {
    const Station& station = stations[piece];
    const int begin = int(x.size()) - 1;
    const int end = std::clamp(int(std::lround(station.cell_share * cells)), begin + 1,
                               cells - (pieces - piece));
    // A boundary layer starts from nothing at the leading edge, so cells shrink towards it.
    const bool leading_edge = piece == 2 && is_viscous(options);
    const std::vector<double> unit = geometric_spacing(end - begin, leading_edge ? 0.25 : 1.0);
    extend(x, station.x, unit);
    extend(floor, station.y, unit);
    extend(depth, station.depth, unit);
    if (piece == 1) wall_start = end;
  }

  const double slope =
      reference_normal_cells * options.wall_spacing_factor * wall_cell / stations.back().depth;
  const std::vector<double> levels =
      wall_layer_spacing(options.cells[1], is_viscous(options) ? slope : 1.0);
  const auto position = [&](const GridPoint& p) {
    return Point{p.between(0, x), p.between(0, floor) + p.between(1, levels) * p.between(0, depth),
                 0.0};
  };
  const auto boundary = [&](int side, const std::array<int, 3>& cell) -> std::string {
    if (side == 2) return cell[0] < wall_start ? lead_in : "wall";
    return side == 1 ? "outflow" : "inflow";
  };
  return assemble_blocks(2, options.degree, {"wall", "inflow", "outflow", lead_in},
                         {{{cells, options.cells[1], 1}, position, boundary}});
}

const FlightCondition& supersonic(const FlightCondition& flight) {
  if (!(mach_number(flight) > 1.0)) throw InputError("this shape needs a supersonic stream");
  return flight;
}

Mesh sharp_body(const ShapeOptions& options, bool axisymmetric) {
  const double length = options.length.value_or(1.0);
  const double half_angle = radians(options.angle.value_or(10.0));

  // Without a flight condition, leave room for the shock of a Mach 2 stream.
  double shock_angle = std::min(half_angle + radians(35.0), 0.5 * (half_angle + 0.5 * pi));
  double wall_cell = 0.0;
  double displacement = 0.0;
  if (options.flight) {
    const FlightCondition& flight = supersonic(*options.flight);
    shock_angle = (axisymmetric ? cone_shock_angle : wedge_shock_angle)(flight, half_angle);
    wall_cell = plate_wall_spacing(flight, length, shock_angle);
    displacement = viscous_margin(flight, {0.01 * length, axisymmetric}, length);
  }
  const double rise = length * std::tan(half_angle);
  const double depth = 1.5 * (length * std::tan(shock_angle) - rise) + displacement;
  const double lead_in_share = 0.125;
  const double lead_in = length * lead_in_share / (1.0 - lead_in_share);
  return ramp(options,
              {{is_viscous(options) ? -0.25 * lead_in : -lead_in, 0.0, 0.3 * depth, 0.0},
               {0.0, 0.0, 0.3 * depth, lead_in_share},
               {length, rise, depth, 1.0}},
              axisymmetric ? "axis" : "symmetry", wall_cell);
}

}  // namespace

Mesh wedge(const ShapeOptions& options) { return sharp_body(options, false); }
Mesh cone(const ShapeOptions& options) { return sharp_body(options, true); }

Mesh flare(const ShapeOptions& options) {
  constexpr double radius = 0.0325;
  constexpr double corner = 0.1017;
  constexpr double end = 0.22;
  constexpr double angle = radians(30.0);
  // Room for the leading edge's shock and the flare's at Mach 10.
  constexpr double edge_depth = 0.005;
  constexpr double depth = 0.027;

  double wall_cell = 0.0;
  if (options.flight) {
    const FlightCondition& flight = supersonic(*options.flight);
    wall_cell = plate_wall_spacing(flight, corner, wedge_shock_angle(flight, angle));
  }
  return ramp(options,
              {{-0.003, radius, edge_depth, 0.0},
               {0.0, radius, edge_depth, 0.05},
               {corner, radius, depth, 0.5},
               {end, radius + (end - corner) * std::tan(angle), depth, 1.0}},
              "symmetry", wall_cell);
}

Mesh double_cone(const ShapeOptions& options) {
  constexpr double corner = 0.09208;
  constexpr double end = 0.15369;
  constexpr double radius = 0.130925;
  constexpr double angle = radians(25.0);
  double wall_cell = 0.0;
  if (options.flight) {
    const FlightCondition& flight = supersonic(*options.flight);
    wall_cell = plate_wall_spacing(flight, corner, 0.5 * pi);
  }
  // The gas on the second cone is subsonic up to the shoulder, so the outlet should lie beyond.
  const double beyond = options.length ? *options.length - end : 0.01;
  if (beyond < 0.0) throw InputError("the double cone's shoulder is at 0.15369; raise the length");
  // At Mach 12 there is room for the separation's shock, and for the second cone's detached one.
  std::vector<Station> stations{
      {-0.001, 0.0, 0.002, 0.0},
      {0.0, 0.0, 0.002, 0.02},
      {corner, corner * std::tan(angle), 0.025, beyond > 0.0 ? 0.48 : 0.5},
      {end, radius, 0.11, beyond > 0.0 ? 0.95 : 1.0}};
  if (beyond > 0.0) stations.push_back({end + beyond, radius, 0.11 + 1.5 * beyond, 1.0});
  return ramp(options, stations, "axis", wall_cell);
}

}  // namespace bowshock::shapes
