#include "kernels/state/admissibility.hpp"

#include "kernels/contractions.hpp"
#include "kernels/dispatch.hpp"

namespace bowshock {
namespace {

using Map = DefaultMapping;
using Real = Map::Real;
constexpr int lanes = Map::lanes;

// The shares by which one step may lower or raise density and pressure.
constexpr double most_fall = 0.5;
constexpr double most_rise = 2.0;

/// One tile of a field at its solution points and then its flux points.
template <int Dim>
struct CheckPoints {
  static constexpr int variables = Dim + 2;

  const double* field;
  const double* faces;
  int points;
  int face_points;

  static BOWSHOCK_INLINE int scratch_size(const Shape& shape) {
    return 2 * Dim * variables * shape.face_points() * lanes;
  }

  BOWSHOCK_INLINE CheckPoints(const Team& team, const Grid& grid, const double* whole_field,
                              int tile, double* scratch)
      : field(whole_field + Offset{tile} * grid.shape.element_unknowns() * lanes),
        faces(scratch),
        points(grid.shape.points()),
        face_points(grid.shape.face_points()) {
    extrapolate<Map, Dim>(team, *grid.line, variables, variables, false, field, scratch);
    team.team_barrier();
    if (grid.separate_flux_points) {
      transform<Map>(team, grid.shape.n, Dim - 1, grid.line->to_flux_points.entries,
                     2 * Dim * variables, scratch);
    }
  }

  /// Calls visit(at), where at(check_points) is the state of any such tile at one point.
  template <class Visit>
  BOWSHOCK_INLINE void for_each(int lane, const Visit& visit) const {
    for (int block = -1; block < 2 * Dim; ++block) {
      const int count = block < 0 ? points : face_points;
      for (int point = 0; point < count; ++point) {
        visit([&](const CheckPoints& of) {
          const double* from = block < 0 ? of.field : of.faces + block * variables * count * lanes;
          return tabulate<variables>(
              [&](int v) { return Map::load(from + (v * count + point) * lanes + lane); });
        });
      }
    }
  }
};

template <int Dim>
struct PositivityLimiter {
  static constexpr int variables = Dim + 2;

  Grid grid;
  double floor;
  double* field;
  double* faults;

  [[nodiscard]] BOWSHOCK_INLINE Conserved<Real, Dim> mean_of(const double* values, int tile,
                                                             int lane) const {
    const int n = grid.shape.n;
    const int stride = grid.shape.points() * lanes;
    const double* masses = grid.masses + Offset{tile} * stride;
    auto sum = zeros<Real, variables>();
    Real volume(0.0);
    for (int row = 0, entry = lane; row < grid.shape.face_points(); ++row) {
      const double row_weight = tensor_weight(grid.line->weights, n, Dim - 1, row);
      for (int i = 0; i < n; ++i, entry += lanes) {
        const Real weight = (row_weight * grid.line->weights[i]) * Map::load(masses + entry);
        volume = volume + weight;
        sum = sum + weight * tabulate<variables>(
                                 [&](int v) { return Map::load(values + v * stride + entry); });
      }
    }
    return (1.0 / volume) * sum;
  }

  /// How much of the departure from `mean` may stay if `lowest` is to rise to the floor.
  [[nodiscard]] BOWSHOCK_INLINE Real kept_share(const Real& mean, const Real& lowest) const {
    return select(lowest < floor * mean, (1.0 - floor) * mean / (mean - lowest), Real(1.0));
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* scratch) const {
    const Gas& gas = grid.physics.gas;
    const CheckPoints<Dim> checks(team, grid, field, tile, scratch);
    Map::for_each(team, 1, [&](int, int lane) {
      const GasState<Real, Dim> mean = gas.state(mean_of(checks.field, tile, lane));
      Real lowest = mean.density();
      checks.for_each(lane, [&](auto at) { lowest = smaller(lowest, at(checks)[0]); });
      Real share = kept_share(mean.density(), lowest);

      // Pressure is concave in the state, so a linear estimate of its share is safe.
      lowest = mean.pressure;
      checks.for_each(lane, [&](auto at) {
        const auto limited = mean.conserved + share * (at(checks) - mean.conserved);
        lowest = smaller(lowest, gas.state(limited).pressure);
      });
      share = share * kept_share(mean.pressure, lowest);

      double* fault = faults + Offset{tile} * lanes + lane;
      const Real sound_fault = select(Real(0.0) < mean.pressure, Map::load(fault), Real(1.0));
      Map::store(fault, select(Real(0.0) < mean.density(), sound_fault, Real(1.0)));
      bool limiting = false;
      Map::visit_lanes(share, lane, [&](int, double kept) { limiting = limiting || kept < 1.0; });
      if (limiting) shrink(tile, lane, mean.conserved, share);
    });
  }

  BOWSHOCK_INLINE void shrink(int tile, int lane, const Conserved<Real, Dim>& mean,
                              const Real& share) const {
    double* values = field + Offset{tile} * grid.shape.element_unknowns() * lanes + lane;
    for (int v = 0; v < variables; ++v) {
      for (int point = 0; point < grid.shape.points(); ++point, values += lanes) {
        const Real value = Map::load(values);
        Map::store(values, select(share < 1.0, mean[v] + share * (value - mean[v]), value));
      }
    }
  }
};

template <int Dim>
struct UpdateMeter {
  Grid grid;
  const double* field;
  const double* update;
  double* sizes;

  static BOWSHOCK_INLINE Real size_of(const Real& relative_change) {
    return larger(relative_change * (1.0 / most_rise), relative_change * (-1.0 / most_fall));
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* scratch) const {
    const Gas& gas = grid.physics.gas;
    const CheckPoints<Dim> states(team, grid, field, tile, scratch);
    const CheckPoints<Dim> changes(team, grid, update, tile,
                                   scratch + CheckPoints<Dim>::scratch_size(grid.shape));
    Map::for_each(team, 1, [&](int, int lane) {
      // Pressure may undershoot within a shock, so it is judged against the element's highest too.
      Real highest(0.0);
      states.for_each(lane,
                      [&](auto at) { highest = larger(highest, gas.state(at(states)).pressure); });

      Real size(0.0);
      states.for_each(lane, [&](auto at) {
        const GasState<Real, Dim> state = gas.state(at(states));
        const Conserved<Real, Dim> change = at(changes);
        const Real pressure = larger(state.density() * gas.temperature(state), 0.5 * highest);
        // The kinetic energy of a change of velocity comes out of the pressure, at second order.
        const auto push = momentum_of(change) - change[0] * state.velocity;
        const Real loss = (0.5 * (gas.gamma - 1.0)) * dot(push, push) * state.volume;
        const Real linear = size_of(gas.pressure_change(state, change) / pressure);
        size = larger(size, larger(size_of(change[0] * state.volume),
                                   larger(linear, square_root(loss / (most_fall * pressure)))));
      });
      Map::store(sizes + Offset{tile} * lanes + lane, size);
    });
  }
};

}  // namespace

void limit_to_positive(const Grid& grid, double floor, double* field, double* faults) {
  const Shape& shape = grid.shape;
  with_dim(grid, [&](auto dim) {
    constexpr int Dim = decltype(dim)::value;
    launch_teams("bowshock::state::limit", {0, shape.tiles()},
                 CheckPoints<Dim>::scratch_size(shape), shape.face_points() * lanes,
                 PositivityLimiter<Dim>{grid, floor, field, faults});
  });
}

void measure_update(const Grid& grid, const double* field, const double* update, double* sizes) {
  const Shape& shape = grid.shape;
  with_dim(grid, [&](auto dim) {
    constexpr int Dim = decltype(dim)::value;
    launch_teams("bowshock::state::measure_update", {0, shape.tiles()},
                 2 * CheckPoints<Dim>::scratch_size(shape), shape.face_points() * lanes,
                 UpdateMeter<Dim>{grid, field, update, sizes});
  });
}

}  // namespace bowshock
