#include "solvers/time/stable_step.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "kernels/state/field_algebra.hpp"
#include "kernels/state/time_scales.hpp"

namespace bowshock {
namespace {

/// The share of its time scale's rate that artificial viscosity really asks of one common step. The
/// whole serves local steps, which do not see thinner neighbours.
double share_of_viscosity(const Grid& grid, const GasSettings& gas) {
  const int n = grid.shape.n;
  // That rate is the spectral radius of BR2's penalty, of which the mean gradient takes some back.
  const double net = n == 1 ? 1.0 : std::max(1.0 - 0.5 * n * n / grid.penalty, 0.6);
  // Enthalpy diffuses gamma times as fast as density, and the rate has a factor of 2 for that. The
  // balanced stress makes momentum about as fast as air's enthalpy.
  const double of_gas = 0.5 * (gas.real ? 5.0 / 3.0 : std::max(gas.gamma, 1.4));
  // The hoop stress adds to it beside an axis.
  const double of_axis = grid.physics.axisymmetric ? 1.6 : 1.0;
  // The integrators are stable to about -2 along the real axis.
  return 0.5 * net * of_gas * of_axis;
}

}  // namespace

double inverse_stable_step(Discretization& space, const Field& state, Integrator integrator,
                           const Field& scratch) {
  const double* speeds = space.shock_speeds(state);
  Grid grid = space.grid();
  // An implicit step is chosen for accuracy, and a case's solver.cfl must keep its meaning.
  if (is_explicit(integrator))
    grid.length_factor *= share_of_viscosity(grid, space.problem().settings.gas);
  compute_inverse_times(grid, TimeScale::stability, state.data(), speeds, scratch.data());
  return global_max(largest_magnitude(scratch), space.problem().comm);
}

}  // namespace bowshock
