#pragma once

#include <optional>

#include "solvers/run.hpp"

namespace bowshock {

/// An exact solution would not depend on the artificial viscosity, on BR2's penalty or on the
/// correction function. How much a converged one does tells of its error, for a linear solve each.
/// Returns nothing if those solves fail. If `is_thorough`, they take half as long again, and leave
/// less noise to widen the bars. Collective.
std::optional<ErrorSources> find_error_sources(Run& run, bool is_thorough);

}  // namespace bowshock
