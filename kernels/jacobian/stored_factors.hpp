#pragma once

#include <type_traits>

#include "kernels/jacobian/columns.hpp"

namespace bowshock {

/// Reads and writes the columns of BlockFactors, whichever way they are stored.
template <class Stored>
struct StoredFactors {
  static constexpr bool is_compact = std::is_same_v<Stored, short>;

  BlockFactors factors;
  int rows;

  [[nodiscard]] BOWSHOCK_INLINE Stored* column(Offset index) const {
    if constexpr (is_compact) {
      return factors.compact_values + index * rows;
    } else {
      return factors.values + index * rows;
    }
  }

  [[nodiscard]] BOWSHOCK_INLINE float scale(Offset index) const {
    return is_compact ? factors.column_scales[index] : 1.0F;
  }

  /// Takes `count` padded columns.
  BOWSHOCK_INLINE void store(const Team& team, Offset first, int count, const float* from) const {
    if constexpr (is_compact) {
      for_range(team, count, [&](int j) { compress(from + Offset{j} * padded(rows), first + j); });
    } else {
      copy_columns(team, rows, count, from, padded(rows), column(first), rows);
    }
  }

  /// y += the columns from `first` times x, which it may overwrite. Barriers come before and after.
  BOWSHOCK_INLINE void apply(const Team& team, Offset first, int count, float* x, float* y) const {
    team.team_barrier();
    if constexpr (is_compact) {
      for_range(team, count, [&](int j) { x[j] *= scale(first + j); });
      team.team_barrier();
    }
    add_product(team, rows, count, column(first), x, y);
    team.team_barrier();
  }

 private:
  BOWSHOCK_INLINE void compress(const float* from, Offset index) const {
    // The bits of positive floats order as integers do, which vectorises and lets not-a-number win.
    int bits = 0;
    for (int i = 0; i < rows; ++i) {
      int entry = 0;
      memcpy(&entry, from + i, sizeof(entry));
      entry &= 0x7fffffff;
      bits = entry > bits ? entry : bits;
    }
    float largest = 0.0F;
    memcpy(&largest, &bits, sizeof(largest));
    constexpr float full_range = 32767.0F;
    factors.column_scales[index] = largest / full_range;
    Stored* to = column(index);
    if (!(largest > 1e-30F && largest < 1e30F)) {
      for (int i = 0; i < rows; ++i) to[i] = 0;
      return;
    }
    const float factor = full_range / largest;
    for (int i = 0; i < rows; ++i) {
      to[i] =
          static_cast<Stored>(static_cast<int>(from[i] * factor + (from[i] < 0.0F ? -0.5F : 0.5F)));
    }
  }
};

/// Calls visit with a type that carries the number of variables.
template <class Visit>
void with_variables(const Grid& grid, const Visit& visit) {
  switch (grid.shape.variables) {
    case 1:
      return visit(std::integral_constant<int, 1>());
    case 4:
      return visit(std::integral_constant<int, 4>());
    default:
      return visit(std::integral_constant<int, 5>());
  }
}

/// Calls visit(variables, stored), where `stored` is a value of the factors' type.
template <class Visit>
void with_block_types(const Grid& grid, const BlockFactors& factors, const Visit& visit) {
  with_variables(grid, [&](auto variables) {
    if (factors.compact_values != nullptr) {
      visit(variables, short{});
    } else {
      visit(variables, float{});
    }
  });
}

}  // namespace bowshock
