#pragma once

#include "kernels/jacobian/blocks.hpp"

// A CPU's block factorisation is compiled for each number of variables, and a GPU's is not.

namespace bowshock {

inline PerModel<decltype(factorize_blocks)> factorize_chains;
inline PerModel<decltype(solve_blocks)> solve_chains;

}  // namespace bowshock
