#pragma once

#include "core/discrete/shape.hpp"
#include "core/simd/dual.hpp"
#include "core/simd/vector.hpp"
#include "kernels/launch.hpp"

#ifndef BOWSHOCK_THREAD_MAPPING
#include "core/simd/pack_places.hpp"
#endif

// How a tile's lanes map to a CPU's registers or a GPU's threads. A team works on one tile, in
// stages with barriers between them. A stage's body is called as body(index, lane) and computes
// with the mapping's Real.

namespace bowshock {

/// A thread for each index and lane: the GPU's way, and with one lane the plain scalar code.
template <int Lanes>
struct ThreadMapping {
  static constexpr int lanes = Lanes;
  using Real = double;

  template <class Body>
  static BOWSHOCK_INLINE void for_each(const Team& team, int count, const Body& body) {
    backend::share_out(team, count * Lanes, [&](int k) { body(k / Lanes, k % Lanes); });
  }
  static BOWSHOCK_INLINE Real load(const double* from) { return *from; }
  static BOWSHOCK_INLINE void store(double* to, Real value) { *to = value; }
  /// The lanes' places in an array, for gathering from it and scattering to it.
  struct Places {
    int place;

    BOWSHOCK_INLINE explicit Places(const int* places) : place(*places) {}
    [[nodiscard]] BOWSHOCK_INLINE Real gather(const double* from) const { return from[place]; }
    BOWSHOCK_INLINE void scatter(double* to, Real value) const { to[place] = value; }
  };
  template <class Visit>
  static BOWSHOCK_INLINE void with_places(const int* places, const Visit& visit) {
    visit(Places(places));
  }
  static BOWSHOCK_INLINE void prefetch(const void* /*from*/) {}
  /// Calls visit(lane, number) for each lane that `value` holds.
  template <class Visit>
  static BOWSHOCK_INLINE void visit_lanes(Real value, int lane, const Visit& visit) {
    visit(lane, value);
  }
};

#ifdef BOWSHOCK_THREAD_MAPPING
using DefaultMapping = ThreadMapping<4>;
#else
/// All lanes at once in a SIMD register; the body's `lane` is always zero.
struct PackMapping {
  static constexpr int lanes = Pack::lanes;
  using Real = Pack;

  /// A team of packs has one thread. Kokkos's loop would divide the range each time, and hide a
  /// constant count.
  template <class Body>
  static BOWSHOCK_INLINE void for_each(const Team& /*team*/, int count, const Body& body) {
    BOWSHOCK_KEEP_ROLLED
    for (int i = 0; i < count; ++i) body(i, 0);
  }
  static Pack load(const double* from) { return Pack::load(from); }
  static void store(double* to, Pack value) { value.store(to); }
  using Places = ScatteredLanes;
  /// Calls visit with the fastest kind of Places that fits, which pays if it is used many times.
  template <class Visit>
  static void with_places(const int* places, const Visit& visit) {
    with_pack_places(places, visit);
  }
  /// Kernels ask for the next tile while they compute, since a core has nothing else to hide memory
  /// behind.
  static void prefetch(const void* from) {
    __builtin_prefetch(from, 0, 2);
    // GCC drops any call that does nothing else.
    asm volatile("");
  }
  template <class Visit>
  static void visit_lanes(Pack value, int /*lane*/, const Visit& visit) {
    BOWSHOCK_UNROLL
    for (int i = 0; i < lanes; ++i) visit(i, value.lane[i]);
  }
};

using DefaultMapping = PackMapping;
#endif

/// Only the residual is built with it, to measure what packs gain.
using OneLaneMapping = ThreadMapping<1>;

}  // namespace bowshock
