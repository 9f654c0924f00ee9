#pragma once

// A source file that includes this is compiled once for each line of physics/models.hpp, and adds
// its launchers to their PerModel tables. Tools that compile it by itself get the perfect gas.
// A build joins those of one folder, so each has a namespace of its own.

#ifndef BOWSHOCK_MODEL
#define BOWSHOCK_MODEL perfect_flow
#define BOWSHOCK_MODEL_HEADER "physics/models/perfect_flow.hpp"
#endif

#include BOWSHOCK_MODEL_HEADER
#include "kernels/dispatch.hpp"

namespace bowshock {

// NOLINTNEXTLINE(misc-unused-alias-decls)
namespace this_model = BOWSHOCK_MODEL;

constexpr bool is_real_gas =
    this_model::Equations<2>::is_gas && !this_model::Equations<2>::is_perfect;

}  // namespace bowshock
