#include "kernels/contractions.hpp"
#include "kernels/dispatch.hpp"
#include "kernels/point_fluxes.hpp"
#include "kernels/residual/residual.hpp"

namespace bowshock {
namespace {

/// Gradient, flux and divergence of one tile, with nothing in between leaving scratch.
template <class Equations, class Mode>
struct VolumeKernel {
  using Map = typename Mode::Map;
  using Real = typename Mode::Real;
  using Scalar = typename Mode::Scalar;
  static constexpr int dim = Equations::dim;
  static constexpr int variables = Equations::variables;
  static constexpr int lanes = Map::lanes;
  static constexpr int corners = 1 << dim;

  Grid grid;
  Equations equations;
  VolumeInput input;

  [[nodiscard]] BOWSHOCK_INLINE bool axisymmetric() const {
    return dim == 2 && equations.physics.axisymmetric;
  }
  [[nodiscard]] BOWSHOCK_INLINE int tile_size() const {
    return variables * grid.shape.points() * lanes;
  }
  /// Scratch holds a gradient for each plane. The fluxes, then their derivatives, replace the
  /// first. The radial source comes last.
  [[nodiscard]] BOWSHOCK_INLINE int source_start() const {
    return Mode::planes * dim * tile_size();
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* scratch) const {
    const Shape& shape = grid.shape;
    const Offset field_start = Offset{tile} * tile_size();
    const Offset commons_start = Offset{tile} * 2 * dim * shape.side_entries() * lanes;
    const bool near_shock = is_near_shock(tile);

    if (equations.physics.viscous || near_shock) {
      for (int plane = 0; plane < Mode::planes; ++plane) {
        const double* solutions = Mode::plane(input.commons, plane) + commons_start +
                                  variables * shape.face_points() * lanes;
        differentiate<Map, dim>(team, *grid.line, variables,
                                Mode::plane(input.field, plane) + field_start, 0, solutions,
                                shape.components(), -1.0, scratch + plane * dim * tile_size());
      }
      team.team_barrier();
    }
    Map::for_each(team, shape.points(), [&](int point, int lane) {
      prefetch_share(tile, point);
      store_fluxes(tile, point, lane, near_shock, scratch);
    });
    team.team_barrier();
    differentiate<Map, dim>(team, *grid.line, variables, scratch, tile_size(),
                            Mode::plane(input.commons, Mode::planes - 1) + commons_start,
                            shape.components(), 1.0, scratch);
    team.team_barrier();
    Map::for_each(team, shape.points(),
                  [&](int point, int lane) { store_result(tile, point, lane, scratch); });
  }

  /// One point's share of this tile's result and of the next tile's inputs.
  BOWSHOCK_INLINE void prefetch_share(int tile, int point) const {
    const Shape& shape = grid.shape;
    if (maps_lanes_to_threads || Offset{tile + 1} * lanes >= shape.elements) return;
    const int commons = 2 * dim * shape.side_entries();
    const int share = (2 * dim * shape.components() + shape.n - 1) / shape.n;
    for (int v = point * variables; v < (point + 1) * variables; ++v) {
      const Offset place = Offset{tile} * tile_size() + v * lanes;
      Map::prefetch(input.result + place);
      for (int plane = 0; plane < Mode::planes; ++plane)
        Map::prefetch(Mode::plane(input.field, plane) + place + tile_size());
    }
    for (int i = point * share; i < (point + 1) * share && i < commons; ++i) {
      for (int plane = 0; plane < Mode::planes; ++plane)
        Map::prefetch(Mode::plane(input.commons, plane) + (Offset{tile + 1} * commons + i) * lanes);
    }
  }

  [[nodiscard]] BOWSHOCK_INLINE bool is_near_shock(int tile) const {
    if (input.speeds.value == nullptr) return false;
    const double* speeds = input.speeds.value + Offset{tile} * corners * lanes;
    double total = 0.0;
    for (int i = 0; i < corners * lanes; ++i) total += speeds[i];
    return total > 0.0;
  }

  [[nodiscard]] BOWSHOCK_INLINE const double* metrics_at(int tile, int point, int lane) const {
    const GeometryPlace place = grid.volume_places[tile];
    return grid.volume_metrics + place.start + point * place.point_stride + lane;
  }

  BOWSHOCK_INLINE void store_fluxes(int tile, int point, int lane, bool near_shock,
                                    double* scratch) const {
    const int stride = grid.shape.points() * lanes;
    const int entry = point * lanes + lane;
    const double* metrics = metrics_at(tile, point, lane);
    const auto load = [&](const Differentiated& from, Offset place) {
      return Mode::combine([&](int plane) { return Map::load(Mode::plane(from, plane) + place); });
    };
    const auto load_values = [&](const Differentiated& from, Offset start) {
      return tabulate<variables>([&](int v) { return load(from, start + v * stride + entry); });
    };

    const Offset corner_start = Offset{tile} * corners * lanes + lane;
    const auto smoothing = interpolate_smoothing<Scalar, Real, dim, corners>(
        grid, near_shock, grid.corner_weights + point * corners,
        [&](int c) { return load(input.speeds, corner_start + c * lanes); },
        [&](int k, int c) {
          return Map::load(grid.corner_lengths + k * grid.corner_count() + corner_start +
                           c * lanes);
        });
    const Differentiated gradient{scratch, scratch + dim * tile_size()};
    const auto result = volume_flux(
        equations, load_values(input.field, Offset{tile} * tile_size()),
        [&] {
          return tabulate<dim>([&](int i) { return load_values(gradient, i * tile_size()); });
        },
        [&](int component) { return Map::load(metrics + component * lanes); }, smoothing);

    BOWSHOCK_UNROLL
    for (int v = 0; v < variables; ++v) {
      double* to = scratch + v * stride + entry;
      BOWSHOCK_UNROLL
      for (int i = 0; i < dim; ++i)
        Map::store(to + i * tile_size(), Mode::result(result.fluxes[i][v]));
      if (axisymmetric()) Map::store(to + source_start(), Mode::result(result.source[v]));
    }
  }

  BOWSHOCK_INLINE void store_result(int tile, int point, int lane, const double* scratch) const {
    const int stride = grid.shape.points() * lanes;
    const int entry = point * lanes + lane;
    const Offset element = Offset{tile} * lanes + lane;
    const double* mass = grid.masses + Offset{tile} * stride + entry;
    Real scale = Map::load(grid.residual_scales + element);
    if (input.form == ResidualForm::rate) {
      const Real inverse_mass = axisymmetric()
                                    ? 1.0 / Map::load(mass)
                                    : Map::load(metrics_at(tile, point, lane) +
                                                VolumeComponent{dim}.inverse_determinant() * lanes);
      scale = select(Real(0.0) < scale, -inverse_mass, Real(0.0));
    }

    // Mass times a field: the time step's share of J·v, or the user's source.
    const double* addend = Mode::planes == 1                ? grid.source
                           : input.inverse_steps != nullptr ? input.field.slope
                                                            : nullptr;
    Real weight(0.0);
    if (addend != nullptr) {
      weight = Map::load(mass) *
               (Mode::planes == 1 ? Real(-1.0) : Map::load(input.inverse_steps + element));
    }

    BOWSHOCK_UNROLL
    for (int v = 0; v < variables; ++v) {
      const double* terms = scratch + v * stride + entry;
      const Offset place = Offset{tile} * tile_size() + v * stride + entry;
      Real sum = Map::load(terms);
      BOWSHOCK_UNROLL
      for (int i = 1; i < dim; ++i) sum = sum + Map::load(terms + i * tile_size());
      if (axisymmetric()) sum = sum - Map::load(terms + source_start());
      if (addend != nullptr) sum = sum + weight * Map::load(addend + place);
      Map::store(input.result + place, scale * sum);
    }
  }
};

template <class Mode>
void launch(const std::string& label, const Grid& grid, const VolumeInput& input) {
  with_equations(grid, [&](auto equations) {
    const VolumeKernel<decltype(equations), Mode> kernel{grid, equations, input};
    launch_teams(label, 0, grid.shape.tiles(),
                 kernel.source_start() + (kernel.axisymmetric() ? kernel.tile_size() : 0),
                 grid.shape.points() * grid.shape.lanes, kernel);
  });
}

}  // namespace

void compute_divergence(const Grid& grid, const VolumeInput& input) {
  static const std::string label = "bowshock::residual::divergence";
  with_mapping(grid, [&](auto map) { launch<ValueMode<decltype(map)>>(label, grid, input); });
}

void compute_divergence_slope(const Grid& grid, const VolumeInput& input) {
  static const std::string label = "bowshock::product::divergence";
  launch<SlopeMode<DefaultMapping>>(label, grid, input);
}

}  // namespace bowshock
