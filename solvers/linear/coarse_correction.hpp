#pragma once

#include <memory>

#include "solvers/linear/preconditioner.hpp"
#include "solvers/space/discretization.hpp"

namespace bowshock {

/// Two levels: first the P0 scheme, lumped onto a few thousand patches and solved directly by every
/// rank; then `smoother` on what is left. All its members are collective.
std::unique_ptr<ApproximateInverse> add_coarse_correction(
    Discretization& fine, std::unique_ptr<ApproximateInverse> smoother);

}  // namespace bowshock
