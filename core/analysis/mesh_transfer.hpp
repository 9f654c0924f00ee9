#pragma once

#include <mpi.h>

#include <optional>

#include "core/results.hpp"
#include "core/settings.hpp"

namespace bowshock {

/// The share of the box about two meshes that their own boxes have in common. Collective.
double shared_extent(const Mesh& first, const Mesh& second, MPI_Comm comm);

/// Interpolates `solution` from the elements `from` to the elements `to`, however the ranks share
/// either. The vertex numbers of `from` do not matter. A point that lies outside takes the values
/// on the boundary nearby, and a `gas` stays positive. Collective.
Solution transfer(const Mesh& from, const Solution& solution, const Mesh& to,
                  const std::optional<GasSettings>& gas, MPI_Comm comm);

}  // namespace bowshock
