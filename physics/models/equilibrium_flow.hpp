#pragma once

#include "physics/add_model.hpp"
#include "physics/flow.hpp"
#include "physics/real_gas/equilibrium_gas.hpp"

// Air whose reactions and relaxation are over at once.

namespace bowshock::equilibrium_flow {

template <int Dim>
using Equations = Flow<Dim, EquilibriumGas, NoExtras>;

inline const Model& model = add_model<Equations>({"equilibrium-air"});

}  // namespace bowshock::equilibrium_flow
