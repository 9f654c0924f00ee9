#pragma once

#include <type_traits>

#include "kernels/jacobian/factors.hpp"
#include "kernels/launch.hpp"

// A CPU's block factorisation is compiled for each number of variables, and a GPU's is not.

namespace bowshock {

inline PerModel<decltype(factorize_blocks)> factorize_chains;
inline PerModel<decltype(solve_blocks)> solve_chains;

/// Small blocks would spend most of their time on addresses. So for the usual orders and storage of
/// a perfect gas this calls visit(n) with a constant, and otherwise with zero.
template <class Equations, class Stored, int N = 1, class Visit>
void with_known_length(int n, const Visit& visit) {
  constexpr int longest = !Equations::is_perfect ? 0 : Equations::dim == 2 ? 4 : 3;
  if constexpr (N > longest) {
    visit(std::integral_constant<int, 0>());
  } else {
    if constexpr (std::is_same_v<Stored, float> == (N == 1)) {
      if (n == N) return visit(std::integral_constant<int, N>());
    }
    with_known_length<Equations, Stored, N + 1>(n, visit);
  }
}

/// A copy of a kernel, in which the compiler sees what is known of the sizes.
template <int Dim, int Variables, int N, class Kernel>
BOWSHOCK_INLINE Kernel with_sizes(Kernel kernel) {
  Shape& shape = kernel.grid.shape;
  shape.dim = Dim;
  shape.variables = Variables;
  if (N > 0) shape.n = N;
  kernel.inverses.rows = shape.element_unknowns();
  kernel.couplings.rows = Pencil::rows(shape);
  return kernel;
}

}  // namespace bowshock
