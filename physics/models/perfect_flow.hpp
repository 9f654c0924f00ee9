#pragma once

#include "physics/add_model.hpp"
#include "physics/flow.hpp"

// Laminar or inviscid flow of a calorically perfect gas.

namespace bowshock::perfect_flow {

template <int Dim>
using Equations = Flow<Dim, PerfectGas, NoExtras>;

inline const Model& model = add_model<Equations>({"perfect"});

}  // namespace bowshock::perfect_flow
