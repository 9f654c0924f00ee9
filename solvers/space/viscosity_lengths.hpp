#pragma once

#include <vector>

#include "core/basis/symmetric_tensor.hpp"
#include "solvers/space/vertex_average.hpp"

namespace bowshock {

/// The default viscosity's tensor of lengths. It is continuous, and follows the
/// cells' sizes and directions only as closely as it must, since whatever ripples a bow shock's
/// thickness ripples the heat flux behind it. Collective.
ViscosityLengths smooth_lengths(const DeviceGrid& space, VertexAverage& average);

/// The same for LLAV: the square or cube root of the elements' volume, in every direction.
ViscosityLengths isotropic_lengths(const DeviceGrid& space, VertexAverage& average);

}  // namespace bowshock
