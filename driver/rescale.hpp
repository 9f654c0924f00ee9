#pragma once

#include "core/results.hpp"
#include "core/settings.hpp"

namespace bowshock {

/// A flow in the stream and gas of `from`, as a first guess for those of `to`. It keeps the
/// pressure coefficient and the ratios of density and velocity, which similar flows share. A flow
/// with no stream, or of a scalar, stays as it is.
Solution rescaled(Solution solution, int dim, const Settings& from, const Settings& to);

}  // namespace bowshock
