#pragma once

#include <vector>

#include "core/choices.hpp"
#include "kernels/jacobian/column_store.hpp"

namespace bowshock {

/// Where the columns start that each sweep of a solve reads of one element.
struct SweepColumns {
  Offset forward = 0;
  Offset backward = 0;
};

/// An incomplete block LU factorisation that changes only the diagonal. It is block Jacobi with no
/// couplings, exact along lines with theirs, and ILU(0) with all. It keeps each pivot block's
/// inverse, and that inverse times each coupling.
struct BlockFactors {
  /// Wavefronts keep its layout. A chain packs what it keeps within its share of the columns.
  BlockPattern pattern;
  /// Of any one element.
  int most_couplings = 0;
  /// See EliminationOrder. chains/ has the kernels for a CPU's groups, wavefronts/ for a GPU's.
  const int* order = nullptr;
  const int* group_starts = nullptr;
  int groups = 0;
  ColumnStore columns;
  /// See weak_couplings.hpp. Zero keeps every column.
  float weak_share = 0.0F;
  /// (element, side): how many of a coupling's first columns are kept.
  int* widths = nullptr;
  /// For chains: one for each element.
  SweepColumns* sweep_columns = nullptr;
  /// For wavefronts: an entry for each unknown.
  int* pivots = nullptr;
};

/// Factorises a batch after all earlier ones, and may overwrite it. The batch may have more
/// couplings than the factors. A singular block leaves values that are not numbers.
void factorize_blocks(const Grid& grid, const BlockFactors& factors, const BlockBatch& batch,
                      const std::vector<int>& group_starts, Factorization method);

struct BlockSolve {
  const double* right_side = nullptr;
  double* solution = nullptr;
  /// Elements from this one on are copies of other ranks'. Their right side is a field of its own,
  /// and their solution is dropped.
  int first_copy = 0;
  const double* of_copies = nullptr;
  /// One float for each unknown, or two for wavefronts, and the padding.
  float* work = nullptr;
  /// For wavefronts: two for each element, and how many solves have used them, this one included.
  unsigned* counters = nullptr;
  unsigned number = 0;

  [[nodiscard]] constexpr bool is_copy(int element) const { return element >= first_copy; }
  /// An element's number in the field that holds it.
  [[nodiscard]] constexpr int place(int element) const {
    return is_copy(element) ? element - first_copy : element;
  }
  [[nodiscard]] constexpr const double* input(int element) const {
    return is_copy(element) ? of_copies : right_side;
  }
};

void solve_blocks(const Grid& grid, const BlockFactors& factors, const BlockSolve& solve);

}  // namespace bowshock
