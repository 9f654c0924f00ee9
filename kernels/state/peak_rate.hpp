#pragma once

#include "kernels/device.hpp"

namespace bowshock {

/// Keeps all of the device's arithmetic units busy with multiply-adds on registers, in single or
/// double precision, and returns the flops. `sink` only keeps the compiler from dropping them.
double launch_multiply_adds(bool single, int rounds, const Field& sink);

}  // namespace bowshock
