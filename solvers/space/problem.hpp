#pragma once

#include <mpi.h>

#include <memory>
#include <optional>
#include <vector>

#include "core/basis/symmetric_tensor.hpp"
#include "core/settings.hpp"
#include "mesh/mesh_part.hpp"

namespace bowshock {

/// The artificial viscosity's tensors of lengths, and their least eigenvalues: (element, corner).
struct ViscosityLengths {
  std::vector<SymmetricTensor> tensors;
  std::vector<double> shortest;
  /// With a band: the most depth that it may have, beyond its edge, this near to a wall.
  std::vector<double> rooms = {};
};

/// What stays the same through all orders of a run. It owns only what it remembers.
struct PosedProblem {
  const SpaceSettings& settings;
  const MeshPart& part;
  MPI_Comm comm;
  /// The first order that needs `smooth_lengths` leaves them here. Copies share them.
  std::shared_ptr<std::optional<ViscosityLengths>> smooth_lengths =
      std::make_shared<std::optional<ViscosityLengths>>();
};

}  // namespace bowshock
