#include "kernels/state/time_scales.hpp"

#include "core/simd/dual.hpp"
#include "kernels/point_fluxes.hpp"
#include "kernels/this_model.hpp"
#include "kernels/tiled_array.hpp"

namespace bowshock::time_scales_kernels {
namespace {

template <class Equations>
struct TimeScaleKernel {
  using Map = DefaultMapping;
  using Real = Map::Real;
  static constexpr int dim = Equations::dim;
  static constexpr int variables = Equations::variables;
  static constexpr int lanes = Map::lanes;
  static constexpr int corners = 1 << dim;

  Grid grid;
  Equations equations;
  TimeScale scale;
  const double* field;
  const double* speeds;
  double* inverse_times;

  /// Reactions only decay, so the trace of their Jacobian bounds the fastest.
  [[nodiscard]] BOWSHOCK_INLINE Real reaction_rate(const Vector<Real, variables>& values) const {
    Real trace(0.0);
    BOWSHOCK_KEEP_ROLLED
    for (int v = Equations::energy; v < variables; ++v) {
      const auto seeded = tabulate<variables>(
          [&](int w) { return Dual<Real>(values[w], Real(w == v ? 1.0 : 0.0)); });
      trace = trace + magnitude(equations.reaction_rates(equations.state(seeded))[v].slope);
    }
    return trace;
  }

  [[nodiscard]] BOWSHOCK_INLINE Real rate_at(int tile, int point, int lane) const {
    constexpr VolumeComponent component{dim};
    const int n = grid.shape.n;
    const GeometryPlace place = grid.volume_places[tile];
    const double* metrics = grid.volume_metrics + place.start + point * place.point_stride + lane;
    const auto state =
        equations.state(at_points<Map, variables>(grid.shape, field).load(tile, point, lane));
    const Offset corner_start = Offset{tile} * corners * lanes + lane;
    const auto smoothing = interpolate_smoothing<Real, Real, dim, corners>(
        grid, speeds != nullptr && scale == TimeScale::stability,
        grid.corner_weights + point * corners,
        [&](int c) { return Map::load(speeds + corner_start + c * lanes); },
        [&](int k, int c) {
          return Map::load(grid.corner_lengths + k * grid.corner_count() + corner_start +
                           c * lanes);
        });

    const Real speed = smoothing.speed_at(equations, state);
    const Real diffusivity = equations.physics.viscous ? equations.diffusivity(state) : Real(0.0);
    const Real inverse_determinant = Map::load(metrics + component.inverse_determinant() * lanes);
    Real convection(0.0);
    Real diffusion(0.0);

    BOWSHOCK_UNROLL
    for (int i = 0; i < dim; ++i) {
      const auto gradient = tabulate<dim>([&](int axis) {
        return inverse_determinant * Map::load(metrics + component.area(i, axis) * lanes);
      });
      convection = convection + equations.wave_speed(state, gradient);

      diffusion = diffusion + diffusivity * dot(gradient, gradient);
      // Diffusing enthalpy spreads heat faster than momentum, but in no gas twice as fast.
      if (smoothing.active)
        diffusion = diffusion + 2.0 * speed * dot(smoothing.stretch(gradient), gradient);
    }
    if (scale == TimeScale::crossing && Equations::is_gas) return (0.5 * n) * convection;
    if constexpr (Equations::reacts) {
      // The integrators are stable to about -2 along the real axis.
      convection = convection + (2.0 / (n * (n + 1))) * reaction_rate(equations.conserved(state));
    }
    // The spectral radii of the DG operators grow as n² and, with BR2's penalty, as n⁴.
    return (0.25 * n * (n + 1)) * convection + (0.25 * n * (n + 1) * grid.penalty) * diffusion;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* rates) const {
    const int points = grid.shape.points();
    Map::for_each(team, points, [&](int point, int lane) {
      Map::store(rates + point * lanes + lane, rate_at(tile, point, lane));
    });
    team.team_barrier();
    Map::for_each(team, 1, [&](int, int lane) {
      Real highest(0.0);
      for (int p = 0; p < points; ++p)
        highest = larger(highest, Map::load(rates + p * lanes + lane));
      const Offset element = Offset{tile} * lanes + lane;
      // The integrators are stable to about -2 along the real axis.
      if (scale == TimeScale::stability && grid.damping_rates != nullptr)
        highest = highest + 0.5 * Map::load(grid.damping_rates + element);
      const auto is_real = Real(0.0) < Map::load(grid.residual_scales + element);
      Map::store(inverse_times + element, select(is_real, highest, Real(0.0)));
    });
  }
};

void launch(const Grid& grid, TimeScale scale, const double* field, const double* speeds,
            double* inverse_times) {
  const int width = grid.shape.points() * grid.shape.lanes;
  with_equations<this_model::Equations>(grid, [&](auto equations) {
    launch_teams(
        "bowshock::state::time_scales", {0, grid.shape.tiles()}, width, width,
        TimeScaleKernel<decltype(equations)>{grid, equations, scale, field, speeds, inverse_times});
  });
}

[[maybe_unused]] const bool is_added = compute_inverse_times.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::time_scales_kernels
