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
