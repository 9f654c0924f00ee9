#include "core/analysis/stagnation.hpp"

#include "core/analysis/bounding_box.hpp"
#include "core/analysis/surface.hpp"
#include "core/basis/polynomials.hpp"
#include "core/collective.hpp"
#include "mesh/element_map.hpp"
#include "physics/flow_state.hpp"
#include "physics/shock_jump.hpp"

namespace bowshock {
namespace {

/// The place on a face at which `value(first, second)` is highest, which gives the values on the
/// grid of those coordinates. Each pass looks more closely round the best of the last.
template <class Value>
std::array<std::vector<double>, 2> summit_of(int dim, int passes, const Value& value) {
  constexpr int samples = 9;
  std::array<double, 2> best{};
  for (int pass = 0; pass < passes; ++pass) {
    std::array<std::vector<double>, 2> grid;
    for (int t = 0; t < 2; ++t) {
      for (const double place : make_points(PointSet::equidistant, t < dim - 1 ? samples : 1))
        grid[t].push_back(std::clamp(best[t] + std::ldexp(place, -2 * pass), -1.0, 1.0));
    }
    const std::vector<double> values = value(grid);
    const auto index = std::max_element(values.begin(), values.end()) - values.begin();
    best = {grid[0][index % samples], grid[1][index / samples]};
  }
  return {{{best[0]}, {best[1]}}};
}

struct FaceInterpolation {
  FaceInterpolation(const std::vector<double>& from, const std::array<std::vector<double>, 2>& to)
      : first(interpolation_matrix(from, to[0])), second(interpolation_matrix(from, to[1])) {}
  [[nodiscard]] std::array<const Matrix*, 3> matrices() const { return {&first, &second, nullptr}; }

  Matrix first;
  Matrix second;
};

/// On the axis a polynomial is at its worst, since the scheme weighs its errors by the radius. So a
/// face that touches it gets the even polynomial in the radius that fits best with that weight.
void fit_on_axis(const std::vector<SurfacePoint>& points, const FacePoints& face, const Mesh& mesh,
                 StagnationPoint& stagnation) {
  const auto end = [&](int which) {
    return corner_position(mesh, face.element, side_point(face.side, which, 2));
  };
  const Point pole = end(0)[1] < end(1)[1] ? end(0) : end(1);
  if (pole[1] != 0.0 || face.count < 2) return;
  // Each power of r² is made orthogonal to the lower ones. The last entry is its value at the pole.
  const SurfacePoint* own = &points[face.first];
  const double widest = std::max(end(0)[1], end(1)[1]);
  const auto product = [&](const std::vector<double>& term, const auto& value) {
    double sum = 0.0;
    for (std::size_t p = 0; p < face.count; ++p) sum += own[p].area * term[p] * value(p);
    return sum;
  };
  StagnationPoint fit{pole};
  std::vector<std::vector<double>> terms;
  for (std::size_t k = 0; k < std::max<std::size_t>((face.count + 1) / 2, 2); ++k) {
    std::vector<double> term(face.count + 1, k == 0 ? 1.0 : 0.0);
    for (std::size_t p = 0; p < face.count; ++p)
      term[p] = std::pow(own[p].position[1] / widest, 2 * k);
    const auto of_term = [&](std::size_t p) { return term[p]; };
    const double whole = product(term, of_term);
    for (const std::vector<double>& lower : terms) {
      const double share = product(lower, of_term);
      for (std::size_t p = 0; p < term.size(); ++p) term[p] -= share * lower[p];
    }
    const double size = std::sqrt(product(term, of_term));
    if (!(size > 1e-6 * std::sqrt(whole))) return;
    for (double& value : term) value /= size;
    fit.pressure += term.back() * product(term, [&](std::size_t p) { return own[p].pressure; });
    fit.heat_flux += term.back() * product(term, [&](std::size_t p) { return own[p].heat_flux; });
    terms.push_back(std::move(term));
  }
  stagnation = fit;
}

}  // namespace

double peak_between_points(const std::vector<SurfacePoint>& points, const MeshPart& part,
                           const Settings& settings, int order, MPI_Comm comm) {
  const std::vector<double> coordinates = make_points(settings.scheme.flux_points, order + 1);
  double at_points = 0.0;
  double between = 0.0;
  for (const FacePoints& face : faces_of(points, part)) {
    std::vector<double> sizes;
    for (std::size_t p = face.first; p < face.first + face.count; ++p)
      sizes.push_back(std::abs(points[p].heat_flux));
    const auto at = [&](const auto& grid) {
      return apply_tensor(FaceInterpolation(coordinates, grid).matrices(), part.mesh.dim - 1,
                          sizes);
    };
    at_points = std::max(at_points, *std::max_element(sizes.begin(), sizes.end()));
    between = std::max(between, at(summit_of(part.mesh.dim, 3, at))[0]);
  }
  return std::max(global_max(between, comm) - global_max(at_points, comm), 0.0);
}

StagnationPoint find_stagnation(const std::vector<SurfacePoint>& points, const MeshPart& part,
                                const Settings& settings, int order, MPI_Comm comm) {
  const int dim = part.mesh.dim;
  const std::vector<double> flux_coordinates = make_points(settings.scheme.flux_points, order + 1);
  // Behind two shocks, a flare may bear more than the nose.
  const Point wind = normalized(settings.freestream.velocity);
  double squarest = -1.0;
  for (const SurfacePoint& point : points) squarest = std::max(squarest, dot(point.normal, wind));
  squarest = global_max(squarest, comm);
  const auto pressure_of = [&](const SurfacePoint& point) {
    return dot(point.normal, wind) > squarest - 0.15 ? point.pressure : 0.0;
  };
  double highest = 0.0;
  for (const SurfacePoint& point : points) highest = std::max(highest, pressure_of(point));
  highest = global_max(highest, comm);
  StagnationPoint best;
  for (const FacePoints& face : faces_of(points, part)) {
    std::vector<double> pressures;
    std::vector<double> heat_fluxes;
    double own = 0.0;
    for (std::size_t p = face.first; p < face.first + face.count; ++p) {
      pressures.push_back(points[p].pressure);
      heat_fluxes.push_back(points[p].heat_flux);
      own = std::max(own, pressure_of(points[p]));
    }
    // Beside a corner a polynomial may overshoot far beyond all of its points.
    if (own < 0.99 * highest) continue;
    const auto at = [&](const auto& grid, const std::vector<double>& values) {
      return apply_tensor(FaceInterpolation(flux_coordinates, grid).matrices(), dim - 1, values);
    };
    const auto summit = summit_of(dim, 8, [&](const auto& grid) { return at(grid, pressures); });
    if (at(summit, pressures)[0] <= best.pressure) continue;
    Point coordinates{};
    coordinates[direction_of(face.side)] = 2.0 * end_of(face.side) - 1.0;
    for (int t = 0; t < dim - 1; ++t)
      coordinates[tangent_direction(direction_of(face.side), t)] = summit[t][0];
    best = {map_point(part.mesh, face.element, coordinates).position, at(summit, pressures)[0],
            at(summit, heat_fluxes)[0]};
    if (settings.physics.axisymmetric) fit_on_axis(points, face, part.mesh, best);
  }
  const Point values = place_of_greatest(best.pressure, {best.pressure, best.heat_flux, 0.0}, comm);
  return {place_of_greatest(best.pressure, best.position, comm), values[0], values[1]};
}

std::optional<double> distance_to_shock(const Point& from, const Point& stream,
                                        const OuterSurface& shock) {
  const Point upstream = -1.0 * normalized(stream);
  const std::vector<double> nodes = make_points(PointSet::equidistant, shock.degree + 1);
  double nearest = 1e-3;
  std::optional<double> distance;
  for (std::size_t first = 0; first < shock.lengths.size(); first += shock.nodes_per_face()) {
    std::vector<Point> offsets;
    for (int node = 0; node < shock.nodes_per_face(); ++node)
      offsets.push_back(shock.tip(first + node) - from);
    const auto at = [&](const auto& grid) {
      return apply_tensor_to_points(FaceInterpolation(nodes, grid).matrices(), shock.dim - 1,
                                    offsets);
    };
    const Point offset = at(summit_of(shock.dim, 10, [&](const auto& grid) {
      std::vector<double> closeness;
      for (const Point& each : at(grid)) closeness.push_back(-angle_between(each, upstream));
      return closeness;
    }))[0];
    if (angle_between(offset, upstream) >= nearest) continue;
    nearest = angle_between(offset, upstream);
    distance = norm(offset);
  }
  return distance;
}

std::optional<double> distance_to_shock(const Point& from, const Settings& settings,
                                        const MeshPart& part, const Solution& solution,
                                        MPI_Comm comm) {
  const Freestream& stream = settings.freestream;
  const Point wind = normalized(stream.velocity);
  const double halfway =
      0.5 * (stream.pressure + ShockJump(settings.gas, stream).behind(wind).pressure);
  // The first pass takes steps that grow, since a nose may be tiny beside its mesh.
  constexpr int samples = 64;
  double far = norm(mesh_box(part.mesh, comm).extent());
  double near = 1e-6 * far;
  for (int pass = 0; pass < 4; ++pass) {
    std::vector<double> distances;
    std::vector<Point> points;
    for (int i = 0; i <= samples; ++i) {
      distances.push_back(near * std::pow(far / near, static_cast<double>(i) / samples));
      points.push_back(from - distances.back() * wind);
    }
    const std::vector<Values> values = Probes(part, points, comm)(solution, settings.gas);
    const auto ahead = std::find_if(values.begin(), values.end(), [&](const Values& state) {
      return state.empty() || flow_state(settings.gas, state).pressure < halfway;
    });
    if (ahead == values.begin() || ahead == values.end() || (pass == 3 && ahead->empty()))
      return std::nullopt;
    far = distances[ahead - values.begin()];
    near = distances[ahead - values.begin() - 1];
  }
  return 0.5 * (near + far);
}

}  // namespace bowshock
