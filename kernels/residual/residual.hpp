#pragma once

#include "core/discrete/face_list.hpp"
#include "kernels/grid.hpp"

// The three stages of the residual, and of J·v when their inputs have slopes. All pointers are to
// the device. `speeds` is the shock sensor's output, (tile, corner, lane), or null.

namespace bowshock {

/// Of the field's slope if it has one, and else of its value. `means`, (tile, variable, lane), may
/// be null.
void compute_traces(const Grid& grid, const Differentiated& field, double* traces, double* means);

struct FaceInput {
  Differentiated traces;
  Differentiated speeds;
  /// May be the array of traces that is not needed again: the slopes, or else the values.
  double* commons = nullptr;
};

void compute_face_fluxes(const Grid& grid, const FaceRange& faces, const FaceInput& input);
void compute_face_flux_slopes(const Grid& grid, const FaceRange& faces, const FaceInput& input);

/// What `compute_boundary_fluxes` records for each variable.
enum BoundaryRecord { recorded_flux, recorded_diffusive_flux, recorded_state, record_count };

/// `records`, if not null, is (face tile, record, variable, face point, lane), from the first
/// boundary face on.
void compute_boundary_fluxes(const Grid& grid, const FaceRange& faces, BoundaryKind kind,
                             const FaceInput& input, double* records);
void compute_boundary_flux_slopes(const Grid& grid, const FaceRange& faces, BoundaryKind kind,
                                  const FaceInput& input);

/// With R the divergence less the sources, so that mass du/dt = -R.
enum class ResidualForm {
  /// R times the element's residual scale.
  scaled,
  /// du/dt.
  rate,
};

struct VolumeInput {
  Differentiated field;
  Differentiated commons;
  Differentiated speeds;
  ResidualForm form = ResidualForm::scaled;
  /// For J·v: each element's inverse time step, which adds mass times the direction to R; or null.
  const double* inverse_steps = nullptr;
  double* result = nullptr;
};

void compute_divergence(const Grid& grid, const VolumeInput& input);
void compute_divergence_slope(const Grid& grid, const VolumeInput& input);

}  // namespace bowshock
