#pragma once

#include "kernels/grid.hpp"
#include "kernels/mapping.hpp"

// On a GPU the usual orders have kernels of their own, in which every size is a constant. They keep
// their scratch in shared memory and need at most 128 registers.

namespace bowshock {

/// The thread mapping for a gas with `N` points along a line, and a thread for each lane of `Width`
/// points.
template <int Dim, int Variables, int N, int Width>
struct LeanMapping : ThreadMapping<DefaultMapping::lanes> {
  static constexpr int dim = Dim;
  static constexpr int variables = Variables;
  static constexpr int n = N;
  static constexpr int threads = Width * lanes;

  /// `Width` indices make no loop, whose invariants would fill registers, and no branch, after
  /// which a warp could not keep its common numbers in registers of its own.
  template <class Body>
  static BOWSHOCK_INLINE void for_each(const Team& team, int count, const Body& body) {
    BOWSHOCK_KEEP_ROLLED
    for (int first = 0; first < count * lanes; first += threads) {
      const auto k = static_cast<unsigned>(first + team.team_rank());
      if (first + threads <= count * lanes || k < static_cast<unsigned>(count * lanes))
        body(k / lanes, k % lanes);
    }
  }

  /// Makes the compiler load from here on what it needs from here on, rather than hold it in
  /// registers. The whole team must come by.
  static BOWSHOCK_INLINE void forget() {
    asm volatile("" ::: "memory");
#ifdef __CUDA_ARCH__
    // An empty statement does not reach ptxas, which moves loads too.
    __syncwarp();
#endif
  }
};

template <class Map>
inline constexpr bool is_lean = false;
template <int Dim, int Variables, int N, int Width>
inline constexpr bool is_lean<LeanMapping<Dim, Variables, N, Width>> = true;

/// The grid's shape, with all that the mapping knows of it as constants.
template <class Map>
BOWSHOCK_INLINE decltype(auto) shape_for(const Grid& grid) {
  if constexpr (is_lean<Map>) {
    Shape shape = grid.shape;
    shape.dim = Map::dim;
    shape.n = Map::n;
    shape.variables = Map::variables;
    shape.lanes = Map::lanes;
    return shape;
  } else {
    return (grid.shape);
  }
}

}  // namespace bowshock
