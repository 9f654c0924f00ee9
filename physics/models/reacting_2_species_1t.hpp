#pragma once

#include "physics/add_model.hpp"
#include "physics/real_gas/reacting_flow.hpp"

namespace bowshock::reacting_2_species_1t {

template <int Dim>
using Equations = ReactingFlow<Dim, 2, 1>;

inline const Model& model = add_model<Equations>({"reacting", {}, nullptr, 2, 1});

}  // namespace bowshock::reacting_2_species_1t
