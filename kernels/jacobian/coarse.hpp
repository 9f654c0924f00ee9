#pragma once

#include "kernels/jacobian/column_store.hpp"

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

/// The Jacobian times the modes. An element has a link to its own patch, and then one to each other
/// that a neighbour lies in.
struct ModeResponses {
  /// Where each element's links start, and where the last one's end.
  const int* first_links = nullptr;
  /// (element, side): the link to the neighbour's patch, or -1.
  const int* side_links = nullptr;
  /// For each link, as in CoarseModes.
  const int* first_unknowns = nullptr;
  /// (link, mode, variable).
  ColumnStore columns;
};

/// Finds the responses of a batch that has all its couplings, and their Galerkin projection.
/// `projected` is (link, column, row), with rows and columns ordered (mode, variable).
inline PerModel<void(const Grid& grid, const CoarseModes& modes, const BlockBatch& batch,
                     const ModeResponses& responses, float* projected)>
    project_blocks;

/// `remainder` is `right_side` less the response to modes of these `amplitudes`.
inline PerModel<void(const Grid& grid, const CoarseModes& modes, const ModeResponses& responses,
                     const double* amplitudes, const double* right_side, double* remainder)>
    subtract_responses;

}  // namespace bowshock
