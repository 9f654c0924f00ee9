#pragma once

#include <type_traits>

#include "kernels/jacobian/column_store.hpp"
#include "kernels/jacobian/columns.hpp"

namespace bowshock {

/// Bits that order as magnitudes do, with not-a-number above all. Comparing them vectorises.
BOWSHOCK_INLINE unsigned magnitude_bits(float value) {
  unsigned bits = 0;
  memcpy(&bits, &value, sizeof(bits));
  return bits & 0x7fffffffU;
}

/// Reads and writes a ColumnStore, whichever way it keeps its entries.
template <class Stored>
struct StoredColumns : ColumnStore {
  using Entry = Stored;
  static constexpr bool is_compact = std::is_same_v<Stored, short>;

  [[nodiscard]] constexpr int stride() const { return column_stride(rows, maps_lanes_to_threads); }

  [[nodiscard]] BOWSHOCK_INLINE Stored* column(Offset index) const {
    if constexpr (is_compact) {
      return compact_values + index * stride();
    } else {
      return values + index * stride();
    }
  }

  [[nodiscard]] BOWSHOCK_INLINE float scale(Offset index) const {
    return is_compact ? scales[index] : 1.0F;
  }

  /// Sets a column's scale, given the `magnitude_bits` of its largest entry, and returns the factor
  /// with which to encode its entries.
  [[nodiscard]] BOWSHOCK_INLINE float fit_to(unsigned bits, Offset index) const {
    if constexpr (!is_compact) return 1.0F;
    float largest = 0.0F;
    memcpy(&largest, &bits, sizeof(largest));
    constexpr float full_range = 32767.0F;
    scales[index] = largest / full_range;
    return largest > 1e-30F && largest < 1e30F ? full_range / largest : 0.0F;
  }

  [[nodiscard]] static BOWSHOCK_INLINE Stored encode(float value, float factor) {
    if constexpr (is_compact) {
      const float rounded = value * factor + (value < 0.0F ? -0.5F : 0.5F);
      return static_cast<Stored>(static_cast<int>(factor == 0.0F ? 0.0F : rounded));
    } else {
      return value;
    }
  }

  /// One thread stores a whole column.
  BOWSHOCK_INLINE void set(Offset index, const float* from) const {
    const int count = rows;
    int bits = 0;
    for (int i = 0; i < count && is_compact; ++i) {
      const auto entry = static_cast<int>(magnitude_bits(from[i]));
      bits = entry > bits ? entry : bits;
    }
    const float factor = fit_to(bits, index);
    Stored* to = column(index);
    if (factor == 0.0F) {
      for (int i = 0; i < count; ++i) to[i] = 0;
    } else {
      for (int i = 0; i < count; ++i) to[i] = encode(from[i], factor);
    }
  }

  /// y += `count` columns from `first` times x, which it may overwrite. y has `padded(stride())`
  /// entries.
  BOWSHOCK_INLINE void add_times(const Team& team, Offset first, int count, float* x,
                                 float* y) const {
    if constexpr (is_compact) for_range(team, count, [&](int j) { x[j] *= scales[first + j]; });
    team.team_barrier();
    add_product(team, stride(), count, column(first), x, y);
  }
};

/// Calls visit with the StoredColumns that fit.
template <class Visit>
void with_storage(const ColumnStore& store, const Visit& visit) {
  if (store.compact_values != nullptr) {
    visit(StoredColumns<short>{store});
  } else {
    visit(StoredColumns<float>{store});
  }
}

}  // namespace bowshock
