#pragma once

#include "io/case/draft.hpp"
#include "mesh/mesh_part.hpp"

// A case's body and its bow shock. Both functions are collective, and report to the draft.

namespace bowshock::case_file {

/// This rank's slice of the mesh about `mesh.body`. It chooses whether the shock is fitted, and
/// supplies the conditions of the boundaries that it adds.
std::optional<Mesh> grow_case_mesh(Draft& draft, MPI_Comm comm);

/// Finds the boundary that is to be the shock, if the case has one fitted.
void prepare_fitting(Draft& draft, MeshPart& part, MPI_Comm comm);

}  // namespace bowshock::case_file
