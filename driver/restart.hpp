#pragma once

#include <optional>

#include "io/case/load_case.hpp"
#include "io/checkpoint/checkpoint.hpp"

namespace bowshock {

Provenance provenance_of(const Problem& problem);

/// A checkpoint, judged against the case that starts from it.
struct Restart {
  Checkpoint checkpoint;
  /// Where the solve goes on from; nothing if the checkpoint is only a first guess for another one.
  std::optional<Progress> resumed;
  std::vector<Warning> warnings;

  /// Collective. Throws InputError unless the file holds this case's variables on its domain.
  Restart(const std::filesystem::path& file, const Problem& problem, MPI_Comm comm);
};

}  // namespace bowshock
