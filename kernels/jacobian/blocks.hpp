#pragma once

#include "core/choices.hpp"
#include "kernels/grid.hpp"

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
  /// Bit s is set if side s has a coupling.
  const int* masks = nullptr;
  /// The columns of all earlier elements; one entry more than there are elements.
  const Offset* first_columns = nullptr;

  /// The first column of a side's coupling, counted within its element.
  [[nodiscard]] constexpr int coupling_column(const BlockShape& shape, int element,
                                              int side) const {
    int column = shape.size;
    for (int s = 0; s < side; ++s) column += has(element, s) ? shape.rank : 0;
    return column;
  }
  [[nodiscard]] constexpr bool has(int element, int side) const {
    return ((masks[element] >> side) & 1) != 0;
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

/// The elements from `first` up to `last`, whose matrices lie one after another in `values`.
struct BlockBatch {
  BlockPattern pattern;
  int first = 0;
  int last = 0;
  float* values = nullptr;

  [[nodiscard]] constexpr float* matrices_of(const BlockShape& shape, int element) const {
    return values + (pattern.first_columns[element] - pattern.first_columns[first]) * shape.size;
  }
};

void assemble_blocks(const Grid& grid, const Linearization& state, const BlockBatch& batch);

/// An incomplete block LU factorisation that changes only the diagonal. It is block Jacobi with no
/// couplings, exact along lines with theirs, and ILU(0) with all. In the pattern's layout it keeps
/// each pivot block's inverse, and that inverse times each coupling.
struct BlockFactors {
  BlockPattern pattern;
  /// Chain c is the elements from `chain_offsets[c]` up to the next; no coupling joins two chains.
  const int* chain_offsets = nullptr;
  int chains = 0;
  /// Either floats, or 16-bit integers with a scale for each column.
  float* values = nullptr;
  short* compact_values = nullptr;
  float* column_scales = nullptr;
};

/// Factorises a batch, which meets `chain_count` chains from `first_chain`, after all earlier ones.
/// The batch may have more couplings than the factors. A singular block leaves values that are not
/// numbers.
void factorize_blocks(const Grid& grid, const BlockFactors& factors, const BlockBatch& batch,
                      int first_chain, int chain_count, Factorization method);

/// Turns a change of the variables that traces carry, at `state`, into one of the conserved
/// variables.
void change_to_conserved(const Grid& grid, const double* state, double* change);

/// `work` holds one float for each unknown, and the padding.
void solve_blocks(const Grid& grid, const BlockFactors& factors, const double* right_side,
                  float* work, double* solution);

}  // namespace bowshock
