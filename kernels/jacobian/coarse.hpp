#pragma once

#include "kernels/jacobian/blocks.hpp"

// Between a field and a few smooth modes of each of its variables.

namespace bowshock {

struct CoarseModes {
  int count = 0;
  /// (tile, mode, point, lane).
  const double* values = nullptr;
  /// (element, side, mode, value or slope, face point): the neighbour's modes, as its traces.
  const float* neighbor_traces = nullptr;
  /// A scaled residual is tested with a mode times its point's weight and its element's.
  const double* point_weights = nullptr;
  const double* element_weights = nullptr;
  /// For each element, where its patch's (mode, variable) start among all patches'.
  const int* first_unknowns = nullptr;
};

/// `moments` is (tile, mode, variable, lane).
inline PerModel<void(const Grid& grid, const CoarseModes& modes, const double* field,
                     double* moments)>
    restrict_to_modes;
/// `amplitudes` are those of the variables that traces carry, at `state`; `field` gets conserved
/// ones.
inline PerModel<void(const Grid& grid, const CoarseModes& modes, const double* amplitudes,
                     const double* state, double* field)>
    prolong_modes;

/// The Galerkin projection of a batch that has all its couplings. `projected` is (element, own
/// block and then each side's, column, row), with rows and columns ordered (mode, variable).
inline PerModel<void(const Grid& grid, const CoarseModes& modes, const BlockBatch& batch,
                     float* projected)>
    project_blocks;

}  // namespace bowshock
