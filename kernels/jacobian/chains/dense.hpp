#pragma once

#include <KokkosBatched_LU_Decl.hpp>
#include <KokkosBatched_LU_Team_Impl.hpp>
#include <KokkosBatched_Trsm_Decl.hpp>
#include <KokkosBatched_Trsm_Team_Impl.hpp>

#include "kernels/jacobian/chains/register_blocked.hpp"

// Dense linear algebra for one core. Results have padded columns.

namespace bowshock {

BOWSHOCK_INLINE auto matrix_view(const float* values, int rows, int columns, int stride) {
  using View = Kokkos::View<float**, Kokkos::LayoutStride, Kokkos::AnonymousSpace>;
  return View(const_cast<float*>(values), Kokkos::LayoutStride(rows, 1, columns, stride));
}

/// C = A B.
BOWSHOCK_INLINE void multiply(const Team& team, int rows, int columns, int depth, const float* a,
                              int a_stride, const float* b, int b_stride, float* c) {
  const int height = padded(rows);
  for_chunks(team, height * columns, [&](int i) { store_chunk(c + i, Chunk{}); });
  register_blocked::Product{rows, columns, depth, a, a_stride, b, b_stride, c, height}.add();
}

/// C = A B, where A is square with padded columns, and most rows of B's few columns are zero.
/// `work` has room for a column.
template <int Columns>
BOWSHOCK_INLINE void multiply_sparse(const Team& team, int size, const float* a, const float* b,
                                     float* c, float* work) {
  const int height = padded(size);
  auto* steps = reinterpret_cast<int*>(work);
  int depth = 0;
  for_chunks(team, size, [&](int first) {
    WideChunk is_used{};
    for (int j = 0; j < Columns; ++j) is_used |= load_chunk(b + j * size + first) != 0.0F;
    for (int i = 0; i < chunk_size; ++i) {
      steps[depth] = first + i;
      depth += first + i < size ? is_used[i] & 1 : 0;
    }
  });
  for_chunks(team, height * Columns, [&](int i) { store_chunk(c + i, Chunk{}); });
  register_blocked::Product{size, Columns, depth, a, height, b, size, c, height}
      .add_sparse<Columns>(steps);
}

/// The floats of `work` that `invert` needs.
constexpr Offset inversion_work(int size) { return Offset{padded(size)} * (size + 17); }

/// Kokkos Kernels' LU does not pivot, so at high CFL numbers it may fail where the other does not.
BOWSHOCK_STAGE void invert_unpivoted(const Team& team, int size, float* matrix, float* work) {
  namespace batched = KokkosBatched;
  using Method = batched::Algo::Level3::Blocked;
  const int height = padded(size);
  copy_columns(team, size, size, matrix, height, work, height);
  for_range(team, size * height, [&](int i) { matrix[i] = i % (height + 1) == 0 ? 1.0F : 0.0F; });
  const auto factors = matrix_view(work, size, size, height);
  const auto inverse = matrix_view(matrix, size, size, height);
  batched::TeamLU<Team, Method>::invoke(team, factors);
  batched::TeamTrsm<Team, batched::Side::Left, batched::Uplo::Lower, batched::Trans::NoTranspose,
                    batched::Diag::Unit, Method>::invoke(team, 1.0F, factors, inverse);
  batched::TeamTrsm<Team, batched::Side::Left, batched::Uplo::Upper, batched::Trans::NoTranspose,
                    batched::Diag::NonUnit, Method>::invoke(team, 1.0F, factors, inverse);
}

inline void invert(const Team& team, Factorization method, int size, float* matrix, float* work) {
  if (method == Factorization::kokkos_kernels) return invert_unpivoted(team, size, matrix, work);
  register_blocked::Inversion(size, matrix, work).run();
}

}  // namespace bowshock
