#pragma once

#include <type_traits>

#include "kernels/jacobian/columns.hpp"

namespace bowshock {

/// Bits that order as magnitudes do, with not-a-number above all. Comparing them vectorises.
BOWSHOCK_INLINE unsigned magnitude_bits(float value) {
  unsigned bits = 0;
  memcpy(&bits, &value, sizeof(bits));
  return bits & 0x7fffffffU;
}

/// Reads and writes the columns of BlockFactors, whichever way they are stored.
template <class Stored>
struct StoredFactors {
  using Entry = Stored;
  static constexpr bool is_compact = std::is_same_v<Stored, short>;

  BlockFactors factors;
  int rows;

  [[nodiscard]] constexpr int stride() const { return factor_stride(rows, maps_lanes_to_threads); }

  [[nodiscard]] BOWSHOCK_INLINE Stored* column(Offset index) const {
    if constexpr (is_compact) {
      return factors.compact_values + index * stride();
    } else {
      return factors.values + index * stride();
    }
  }

  [[nodiscard]] BOWSHOCK_INLINE float scale(Offset index) const {
    return is_compact ? factors.column_scales[index] : 1.0F;
  }

  /// Sets a column's scale to suit `values`, and returns the factor with which to encode them.
  BOWSHOCK_INLINE float fit(const float* values, Offset index) const {
    if constexpr (!is_compact) return 1.0F;
    int bits = 0;
    for (int i = 0; i < rows; ++i) {
      const auto entry = static_cast<int>(magnitude_bits(values[i]));
      bits = entry > bits ? entry : bits;
    }
    return fit_to(bits, index);
  }

  /// The same, given the `magnitude_bits` of the column's largest entry.
  [[nodiscard]] BOWSHOCK_INLINE float fit_to(unsigned bits, Offset index) const {
    if constexpr (!is_compact) return 1.0F;
    float largest = 0.0F;
    memcpy(&largest, &bits, sizeof(largest));
    constexpr float full_range = 32767.0F;
    factors.column_scales[index] = largest / full_range;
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
};

/// Calls visit with the StoredFactors that fit.
template <class Visit>
void with_storage(const Grid& grid, const BlockFactors& factors, const Visit& visit) {
  const int rows = BlockShape(grid.shape).size;
  if (factors.compact_values != nullptr) {
    visit(StoredFactors<short>{factors, rows});
  } else {
    visit(StoredFactors<float>{factors, rows});
  }
}

}  // namespace bowshock
