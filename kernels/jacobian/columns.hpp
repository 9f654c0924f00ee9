#pragma once

#include <cstring>

#include "kernels/jacobian/blocks.hpp"
#include "kernels/mapping.hpp"

// Work down the columns of dense single-precision matrices. A chunk of a column is one SIMD
// register on a CPU, and one thread's entry on a GPU.

namespace bowshock {

#ifdef BOWSHOCK_THREAD_MAPPING
using Chunk = float;

template <class Stored>
BOWSHOCK_INLINE Chunk load_chunk(const Stored* from) {
  return *from;
}
template <class Stored>
BOWSHOCK_INLINE void store_chunk(Stored* to, Chunk chunk) {
  *to = static_cast<Stored>(chunk);
}
template <int... Places>
BOWSHOCK_INLINE Chunk permuted(Chunk chunk) {
  return chunk;
}
#else
using Chunk = float __attribute__((vector_size(register_bytes)));
using UnalignedChunk = float __attribute__((vector_size(register_bytes), aligned(4)));
using WideChunk = int __attribute__((vector_size(register_bytes)));
using CompactChunk = short __attribute__((vector_size(register_bytes / 2), aligned(2)));

inline Chunk load_chunk(const float* from) {
  return *reinterpret_cast<const UnalignedChunk*>(from);
}
inline Chunk load_chunk(const short* from) {
  const CompactChunk compact = *reinterpret_cast<const CompactChunk*>(from);
  WideChunk wide{};
  // Written by lane because GCC then widens in one instruction.
  BOWSHOCK_UNROLL
  for (int i = 0; i < register_bytes / 4; ++i) wide[i] = compact[i];
  return __builtin_convertvector(wide, Chunk);
}
inline void store_chunk(float* to, Chunk chunk) { *reinterpret_cast<UnalignedChunk*>(to) = chunk; }

template <int... Places>
Chunk permuted(Chunk chunk) {
#ifdef __clang__
  return __builtin_shufflevector(chunk, chunk, Places...);
#else
  return __builtin_shuffle(chunk, WideChunk{Places...});
#endif
}
#endif

constexpr int chunk_size = sizeof(Chunk) / sizeof(float);

/// A column length that is a whole number of chunks.
constexpr int padded(int rows) { return (rows + chunk_size - 1) / chunk_size * chunk_size; }

/// Adds `weight` times `Count` floats to others, in the widest pieces that fit.
template <int Count, int Width = chunk_size>
BOWSHOCK_INLINE void add_floats(float* to, float weight, const float* from) {
  constexpr int whole = Width > 1 ? Count / Width * Width : 0;
#ifndef BOWSHOCK_THREAD_MAPPING
  // NOLINTNEXTLINE(modernize-use-using): GCC drops a dependent size from an alias.
  typedef float Piece __attribute__((vector_size(Width * sizeof(float)), aligned(4)));
  BOWSHOCK_UNROLL
  for (int i = 0; i < whole; i += Width)
    *reinterpret_cast<Piece*>(to + i) += weight * *reinterpret_cast<const Piece*>(from + i);
#endif
  if constexpr (Width > 1) {
    add_floats<Count - whole, Width / 2>(to + whole, weight, from + whole);
  } else {
    BOWSHOCK_UNROLL
    for (int i = 0; i < Count; ++i) to[i] += weight * from[i];
  }
}

/// Calls body(row) for the first row of each chunk.
template <class Body>
BOWSHOCK_INLINE void for_chunks(const Team& team, int rows, const Body& body) {
  for_range(team, padded(rows) / chunk_size, [&](int chunk) { body(chunk * chunk_size); });
}

/// Copies columns between any two leading dimensions.
BOWSHOCK_INLINE void copy_columns(const Team& team, int rows, int columns, const float* from,
                                  int from_stride, float* to, int to_stride) {
  for (int j = 0; j < columns; ++j, from += from_stride, to += to_stride) {
    if (to_stride >= padded(rows)) {
      for_chunks(team, rows, [&](int i) { store_chunk(to + i, load_chunk(from + i)); });
    } else {
      for_range(team, rows, [&](int i) { to[i] = from[i]; });
    }
  }
}

/// Starts `count` entries on their way from memory, a page beyond these. The processor would not
/// look across its end.
template <class Stored>
BOWSHOCK_INLINE void look_ahead(const Stored* entries, int count) {
  constexpr int line = 64 / sizeof(Stored);
  constexpr int page = 4096 / sizeof(Stored);
  for (int i = 0; i < count; i += line) DefaultMapping::prefetch(entries + page + i);
}

/// `add_product` for columns short enough that the sums stay in registers.
template <int Chunks, class Stored>
BOWSHOCK_INLINE void add_short_product(int rows, int columns, const Stored* a, const float* x,
                                       float* y) {
  if constexpr (Chunks > 1) {
    if (rows <= (Chunks - 1) * chunk_size)
      return add_short_product<Chunks - 1>(rows, columns, a, x, y);
  }
  const auto column = [&](const auto* from) {
    return tabulate<Chunks>([&](int i) { return load_chunk(from + i * chunk_size); });
  };
  // Two sums, so that one multiplication need not wait for the last.
  auto even = column(y);
  Vector<Chunk, Chunks> odd{};
  int j = 0;
  for (; j + 2 <= columns; j += 2, a += 2 * rows) {
    look_ahead(a, 2 * Chunks * chunk_size);
    even = even + x[j] * column(a);
    odd = odd + x[j + 1] * column(a + rows);
  }
  if (j < columns) even = even + x[j] * column(a);
  BOWSHOCK_UNROLL
  for (int i = 0; i < Chunks; ++i) store_chunk(y + i * chunk_size, even[i] + odd[i]);
}

/// y += A x, where y is padded and A is not.
template <class Stored>
BOWSHOCK_STAGE void add_product(const Team& team, int rows, int columns, const Stored* a,
                                const float* x, float* y) {
  if constexpr (!maps_lanes_to_threads) {
    constexpr int most_chunks = 8;
    if (rows <= most_chunks * chunk_size)
      return add_short_product<most_chunks>(rows, columns, a, x, y);
  }
  int j = 0;
  for (; j + 4 <= columns; j += 4, a += 4 * rows) {
    look_ahead(a, 4 * rows);
    const float x0 = x[j], x1 = x[j + 1], x2 = x[j + 2], x3 = x[j + 3];
    for_chunks(team, rows, [&](int i) {
      const Stored* from = a + i;
      store_chunk(y + i,
                  load_chunk(y + i) +
                      ((load_chunk(from) * x0 + load_chunk(from + rows) * x1) +
                       (load_chunk(from + 2 * rows) * x2 + load_chunk(from + 3 * rows) * x3)));
    });
  }
  for (; j < columns; ++j, a += rows) {
    for_chunks(team, rows,
               [&](int i) { store_chunk(y + i, load_chunk(y + i) + load_chunk(a + i) * x[j]); });
  }
}

/// The lines of points that end on one side, which relate an element's unknowns to its traces.
template <int Variables>
struct SideLines {
  const LineOperators& line;
  int face_points;
  int end;
  int stride;
  bool with_slopes;

  BOWSHOCK_INLINE SideLines(const Grid& grid, int side)
      : SideLines(grid, side, BlockShape(grid.shape).rank) {}
  /// For only the first `width` traces: the values, or all.
  BOWSHOCK_INLINE SideLines(const Grid& grid, int side, int width)
      : line(*grid.line),
        face_points(grid.shape.face_points()),
        end(end_of(side)),
        stride(direction_of(side) == 0   ? 1
               : direction_of(side) == 1 ? grid.shape.n
                                         : face_points),
        with_slopes(width > face_points * Variables) {}

  [[nodiscard]] BOWSHOCK_INLINE int first_point(int face_point) const {
    return stride == 1             ? face_point * line.n
           : stride == face_points ? face_point
                                   : line_start(face_point, stride, line.n);
  }

  /// Sets the traces to `factor` times those of `unknowns`. It reads and writes up to a chunk past
  /// the end of each.
  template <class Stored>
  BOWSHOCK_INLINE void extract(const Stored* unknowns, float factor, float* traces) const {
    const int n = line.n;
    for (int kind = 0; kind < (with_slopes ? 2 : 1); ++kind) {
      const LineOperators::Row& row = (kind == 0 ? line.trace : line.trace_slope)[end];
      Vector<float, max_order + 1> weights;
      for (int k = 0; k < n; ++k) weights[k] = factor * static_cast<float>(row[k]);
      for (int f = 0; f < face_points; ++f, traces += Variables) {
        const Stored* from = unknowns + first_point(f) * Variables;
        for (int v = 0; v < Variables; v += chunk_size) {
          Chunk sum{};
          for (int k = 0; k < n; ++k)
            sum += weights[k] * load_chunk(from + k * stride * Variables + v);
          store_chunk(traces + v, sum);
        }
      }
    }
  }

  /// Adds to `block` a matrix that acts on these traces. Both have padded columns.
  BOWSHOCK_INLINE void add_expanded(const Team& team, int rows, const float* on_traces,
                                    float* block) const {
    const int height = padded(rows);
    const int slope_offset = with_slopes ? face_points * Variables * height : 0;
    for (int f = 0; f < face_points; ++f) {
      const float* from = on_traces + f * Variables * height;
      for (int k = 0, point = first_point(f); k < line.n; ++k, point += stride) {
        const auto value_weight = static_cast<float>(line.trace[end][k]);
        const auto slope_weight = with_slopes ? static_cast<float>(line.trace_slope[end][k]) : 0.0F;
        float* to = block + Offset{point} * Variables * height;
        for_chunks(team, Variables * height, [&](int i) {
          store_chunk(to + i, load_chunk(to + i) + value_weight * load_chunk(from + i) +
                                  slope_weight * load_chunk(from + slope_offset + i));
        });
      }
    }
  }
};

}  // namespace bowshock
