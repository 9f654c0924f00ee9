#pragma once

#include <utility>

#include "kernels/jacobian/columns.hpp"

namespace bowshock {

/// Multiplies small column-major matrices by one that has only a diagonal and the row `Energy`.
/// Such is the derivative of the conserved variables by those that traces carry.
template <int Variables, int Energy>
class TraceChange {
  static constexpr int size = Variables * Variables;
  static constexpr bool is_in_chunks = !maps_lanes_to_threads && Variables <= chunk_size;
  using Entries = Vector<float, is_in_chunks ? padded(size) : size>;

 public:
  /// Each is called with a column.
  template <class Diagonal, class Row>
  BOWSHOCK_INLINE TraceChange(const Diagonal& diagonal, const Row& row) {
    BOWSHOCK_UNROLL
    for (int j = 0; j < Variables; ++j) {
      const float own = j == Energy ? 0.0F : diagonal(j);
      const float gain = row(j);
      BOWSHOCK_UNROLL
      for (int i = 0; i < Variables; ++i) {
        own_[j * Variables + i] = own;
        gain_[j * Variables + i] = gain;
      }
    }
  }

  /// May read a chunk past the end of `matrix`.
  BOWSHOCK_INLINE Entries operator()(const float* matrix) const {
    Entries result;
    if constexpr (is_in_chunks) {
      multiply_chunks<0>(matrix, result.entries, std::make_integer_sequence<int, chunk_size>());
    } else {
      BOWSHOCK_UNROLL
      for (int j = 0; j < size; j += Variables) {
        BOWSHOCK_UNROLL
        for (int i = 0; i < Variables; ++i)
          result[j + i] = own_[j] * matrix[j + i] + gain_[j] * matrix[Energy * Variables + i];
      }
    }
    return result;
  }

 private:
  template <int First, int... Lanes>
  BOWSHOCK_INLINE void multiply_chunks(const float* matrix, float* result,
                                       std::integer_sequence<int, Lanes...> lanes) const {
    const Chunk by_energy =
        permuted<(First + Lanes) % Variables...>(load_chunk(matrix + Energy * Variables));
    store_chunk(result + First, load_chunk(own_.entries + First) * load_chunk(matrix + First) +
                                    load_chunk(gain_.entries + First) * by_energy);
    if constexpr (First + chunk_size < size)
      multiply_chunks<First + chunk_size>(matrix, result, lanes);
  }

  Entries own_{};
  Entries gain_{};
};

}  // namespace bowshock
