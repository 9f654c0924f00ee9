#pragma once

#include "kernels/grid.hpp"

// The steps from a shock's strength to its band that need no model. Every array of corners is
// (tile, corner, lane).

namespace bowshock {

/// One term of Clenshaw's recurrence for a polynomial in a matrix that is stored by elements.
struct RecurrenceTerm {
  /// (tile, corner, corner, lane)
  const double* matrices;
  const double* source;
  const double* previous;
  /// Holds the term before the previous one on entry.
  double* result;
  double source_factor;
  double matrix_factor;
};

/// result = source_factor * source + matrix_factor * matrices * previous - result
void advance_recurrence(const Grid& grid, const RecurrenceTerm& term);

/// Multiplies each corner by its own factor.
void scale_corners(const Grid& grid, const double* factors, double* corners);

/// From the Gaussian bell about a shock to the band's `depth`, which falls linearly with the
/// distance, and so is interpolated between corners without a trace of the mesh. Beyond the band's
/// edge it stays below `rooms`.
void depth_from_bell(const Grid& grid, const double* bell, const double* rooms, double* depth);

}  // namespace bowshock
