#pragma once

#include "kernels/per_model.hpp"
#include "kernels/tiles.hpp"

// The Jacobian of the scaled residual, element by element, in single precision.
//
// Matrices are column-major, and an element's unknowns are ordered (point, variable). An element
// has a square block, and then a coupling for each side in its mask. A coupling acts on the
// neighbour's traces, ordered (value or slope, the neighbour's face point, variable), so it has
// fewer columns than a block. The shock sensor is held fixed. All columns belong to the variables
// that traces carry.

namespace bowshock {

struct BlockShape {
  /// Rows of every matrix, and columns of the block.
  int size = 0;
  /// Columns of a coupling.
  int rank = 0;

  constexpr explicit BlockShape(const Shape& shape)
      : size(shape.element_unknowns()),
        rank(shape.n == 1 ? shape.variables : shape.side_entries()) {}
};

/// Which couplings exist, and where each element's columns lie.
struct BlockPattern {
  static constexpr int follows_shift = 8;

  /// Bit s is set if side s has a coupling, and bit `follows_shift` + s if that neighbour's turn
  /// comes first.
  const int* masks = nullptr;
  /// The columns of all elements whose turns come first.
  const Offset* first_columns = nullptr;

  /// The first column of a side's coupling, counted within its element.
  [[nodiscard]] constexpr int coupling_column(const BlockShape& shape, int element,
                                              int side) const {
    int column = shape.size;
    for (int s = 0; s < side; ++s) column += has(element, s) ? shape.rank : 0;
    return column;
  }
  /// The side of an element's coupling number `index`, or -1.
  [[nodiscard]] constexpr int coupled_side(int element, int index) const {
    for (int side = 0; side < follows_shift; ++side) {
      if (has(element, side) && index-- == 0) return side;
    }
    return -1;
  }
  [[nodiscard]] constexpr bool has(int element, int side) const {
    return ((masks[element] >> side) & 1) != 0;
  }
  [[nodiscard]] constexpr bool follows(int element, int side) const {
    return has(element, follows_shift + side);
  }
};

/// Vector loads may run this many entries past the end of a matrix.
constexpr int block_padding = 16;

/// The state at which the residual was last linearised.
struct Linearization {
  const double* field = nullptr;
  const double* traces = nullptr;
  const double* commons = nullptr;
  const double* speeds = nullptr;
  /// May be null.
  const double* inverse_steps = nullptr;
};

/// Elements with consecutive turns, whose matrices lie one after another in `values`.
struct BlockBatch {
  BlockPattern pattern;
  Tiles elements;
  Offset first_column = 0;
  float* values = nullptr;

  [[nodiscard]] constexpr float* matrices_of(const BlockShape& shape, int element) const {
    return values + (pattern.first_columns[element] - first_column) * shape.size;
  }
};

/// What the assembly needs for one element. It reads only the shape and the physics.
inline PerModel<Offset(const Grid& grid)> assembly_scratch_doubles;

inline PerModel<void(const Grid& grid, const Linearization& state, const BlockBatch& batch)>
    assemble_blocks;

/// Turns a change of the variables that traces carry, at `state`, into one of the conserved
/// variables, and then adds `addend` if there is one.
inline PerModel<void(const Grid& grid, const double* state, double* change, const double* addend)>
    change_to_conserved;

}  // namespace bowshock
