#pragma once

#include <optional>
#include <vector>

namespace bowshock {

/// The likely size of the error in the last of `values`, one quantity at successive orders on one
/// mesh. It needs two values, and is an estimate, not a bound.
std::optional<double> estimate_error(const std::vector<double>& values);

}  // namespace bowshock
