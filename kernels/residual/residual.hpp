#pragma once

#include "kernels/per_model.hpp"
#include "kernels/tiles.hpp"

// The three stages of the residual, and of J·v when their inputs have slopes. All pointers are to
// the device. `speeds` is the shock sensor's output, (tile, corner, lane), or null.

namespace bowshock {

/// Where traces and commons lie; see Sweep::rooms and Connectivity::slots. Those that J·v reads of
/// the state always lie in their own tile's room.
struct Rooms {
  /// Null if each tile has its own.
  const int* of_tile = nullptr;
  const int* slots = nullptr;

  [[nodiscard]] constexpr Offset operator[](int tile) const {
    return of_tile != nullptr ? of_tile[tile] : tile;
  }
};

/// Whether the stages run kernels that are compiled for this grid's order; see lean_mapping.hpp.
inline PerModel<bool(const Grid& grid)> has_lean_kernels;

/// Of the field's slope if it has one, and else of its value.
inline PerModel<void(const Grid& grid, const Tiles& tiles, const Differentiated& field,
                     const Rooms& rooms, double* traces)>
    compute_traces;

struct FaceInput {
  Differentiated traces;
  Differentiated speeds;
  /// May be the array of traces that is not needed again: the slopes, or else the values.
  double* commons = nullptr;
  Rooms rooms{};
};

inline PerModel<void(const Grid& grid, const Tiles& faces, const FaceInput& input)>
    compute_face_fluxes;
inline PerModel<void(const Grid& grid, const Tiles& faces, const FaceInput& input)>
    compute_face_flux_slopes;

/// What `compute_boundary_fluxes` records for each variable.
enum BoundaryRecord { recorded_flux, recorded_diffusive_flux, recorded_state, record_count };

/// `records`, if not null, is (face tile, record, variable, face point, lane), from the first
/// boundary face on.
inline PerModel<void(const Grid& grid, const Tiles& faces, const FaceInput& input, double* records)>
    compute_boundary_fluxes;
inline PerModel<void(const Grid& grid, const Tiles& faces, const FaceInput& input)>
    compute_boundary_flux_slopes;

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
  /// How many tiles further on the next traces will be taken.
  int lookahead = 0;
  Rooms rooms{};
};

inline PerModel<void(const Grid& grid, const Tiles& tiles, const VolumeInput& input)>
    compute_divergence;
inline PerModel<void(const Grid& grid, const Tiles& tiles, const VolumeInput& input)>
    compute_divergence_slope;

/// Adds the LocalDamping of a state or a direction to a residual or to J·v.
void add_local_damping(const Grid& grid, const double* field, ResidualForm form, double* result);

}  // namespace bowshock
