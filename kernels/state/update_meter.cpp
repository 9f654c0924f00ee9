#include "kernels/device.hpp"
#include "kernels/state/admissibility.hpp"
#include "kernels/state/check_points.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::update_meter_kernels {
namespace {

using Map = DefaultMapping;
using Real = Map::Real;
constexpr int lanes = Map::lanes;

// The shares by which one step may lower or raise density and pressure.
constexpr double most_fall = 0.5;
constexpr double most_rise = 2.0;
/// Of a mass fraction.
constexpr double most_shift = 0.2;

template <class Equations>
struct UpdateMeter {
  using Checks = CheckPoints<Equations::dim, Equations::variables>;

  Grid grid;
  Equations equations;
  const double* field;
  const double* update;
  double* sizes;
  double kinetic_share;

  static BOWSHOCK_INLINE Real size_of(const Real& relative_change) {
    return larger(relative_change * (1.0 / most_rise), relative_change * (-1.0 / most_fall));
  }

  template <class State, class Values>
  [[nodiscard]] BOWSHOCK_INLINE Real reacting_size(const State& state, const Values& change) const {
    const auto shift = [&](int k) {
      return (change[Equations::first_carried + k] - state.fraction(k) * change[0]) * state.volume;
    };
    Real size(0.0);
    for (int k = 0; k < Equations::shares; ++k)
      size = larger(size, magnitude(shift(k)) * (1.0 / most_shift));
    return size;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* scratch) const {
    const auto& gas = equations.gas();
    const Offset start = Offset{tile} * grid.shape.element_unknowns() * lanes;
    const Checks states(team, grid, field + start, scratch);
    const Checks changes(team, grid, update + start, scratch + Checks::scratch_size(grid.shape));
    Map::for_each(team, 1, [&](int, int lane) {
      // Pressure may undershoot within a shock, so it is judged against the element's highest too.
      Real highest(0.0);
      states.for_each(
          lane, [&](auto at) { highest = larger(highest, equations.state(at(states)).pressure); });

      Real size(0.0);
      states.for_each(lane, [&](auto at) {
        const auto state = equations.state(at(states));
        const auto whole = at(changes);
        const auto change = equations.gas_part(whole);
        const Real pressure = larger(gas.smooth_pressure(state), 0.5 * highest);
        // The kinetic energy of a change of velocity comes out of the pressure, at second order.
        const auto push = momentum_of(change) - change[0] * state.velocity;
        const Real loss =
            (0.5 * kinetic_share * gas.pressure_per_energy(state)) * dot(push, push) * state.volume;
        const Real linear = size_of(equations.pressure_change(state, whole) / pressure);
        size = larger(size, larger(size_of(change[0] * state.volume),
                                   larger(linear, square_root(loss / (most_fall * pressure)))));
        if constexpr (!Equations::is_perfect) {
          // A gas that breaks up can lose most of its energy and little of its pressure.
          const Real gain =
              change[Equations::energy] - kinetic_energy_change(state.velocity, change);
          size = larger(size, size_of(gain / larger(gas.internal_energy(state), 1.5 * pressure)));
        }
        if constexpr (Equations::reacts) size = larger(size, reacting_size(state, whole));
      });
      Map::store(sizes + Offset{tile} * lanes + lane, size);
    });
  }
};

void launch(const Grid& grid, const double* field, const double* update, double kinetic_share,
            double* sizes) {
  const Shape& shape = grid.shape;
  if (!this_model::Equations<2>::is_gas) fill(Field(sizes, shape.padded_elements()), 0.0);
  with_gas<this_model::Equations>(grid, [&](auto equations) {
    using Kernel = UpdateMeter<decltype(equations)>;
    launch_teams("bowshock::state::measure_update", {0, shape.tiles()},
                 2 * Kernel::Checks::scratch_size(shape), shape.face_points() * lanes,
                 Kernel{grid, equations, field, update, sizes, kinetic_share});
  });
}

[[maybe_unused]] const bool is_added = measure_update.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::update_meter_kernels
