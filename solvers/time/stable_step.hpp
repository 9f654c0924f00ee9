#pragma once

#include "solvers/space/discretization.hpp"

namespace bowshock {

/// One over the time step of CFL number 1 for the whole mesh, in scaled units. `scratch` has an
/// entry for each element. Collective.
double inverse_stable_step(Discretization& space, const Field& state, Integrator integrator,
                           const Field& scratch);

}  // namespace bowshock
