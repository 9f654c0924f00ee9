#pragma once

#include "solvers/run.hpp"

namespace bowshock {

/// Quasi-one-dimensional flow from a case's inlets to its outlets, at order 0.
struct ChannelGuess {
  Solution solution;
  bool has_shock = false;
};

/// Its cross sections are the level surfaces of a potential flow, so it needs no axis and serves
/// any shape. Nothing if the case is not fed by reservoirs alone or by supersonic inlets alone, or
/// has no outlet. Collective.
std::optional<ChannelGuess> guess_channel_flow(const Run& run);

}  // namespace bowshock
