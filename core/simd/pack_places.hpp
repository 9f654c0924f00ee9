#pragma once

#include <array>

#include "core/simd/pack.hpp"

// The address sanitizer does not see masked loads and stores.
#if defined(__AVX2__) && !defined(BOWSHOCK_CHECK_BOUNDS)
#define BOWSHOCK_MASKED_MOVES
#include <immintrin.h>
#endif

// Where the lanes of a pack lie in an array. In a mesh they mostly form one or two consecutive
// runs, which move several times as fast as lane by lane.

namespace bowshock {

struct ScatteredLanes {
  std::array<int, Pack::lanes> places;

  explicit ScatteredLanes(const int* given) { std::memcpy(places.data(), given, sizeof(places)); }

  [[nodiscard]] Pack gather(const double* from) const {
    Pack::Register value{};
    BOWSHOCK_UNROLL
    for (int i = 0; i < Pack::lanes; ++i) value[i] = from[places[i]];
    return value;
  }
  void scatter(double* to, Pack value) const {
    BOWSHOCK_UNROLL
    for (int i = 0; i < Pack::lanes; ++i) to[places[i]] = value.lane[i];
  }
};

struct OneRun {
  int first;

  [[nodiscard]] Pack gather(const double* from) const { return Pack::load(from + first); }
  void scatter(double* to, Pack value) const { value.store(to + first); }
};

#if defined(BOWSHOCK_MASKED_MOVES) && defined(__AVX512F__)
struct TwoRuns {
  int first;
  /// Where the second run would have its lane zero.
  int last;
  __mmask8 first_lanes;

  TwoRuns(const int* places, int last_start, unsigned lanes)
      : first(places[0]), last(last_start), first_lanes(static_cast<__mmask8>(lanes)) {}

  [[nodiscard]] Pack gather(const double* from) const {
    return Pack::Register(_mm512_mask_loadu_pd(_mm512_maskz_loadu_pd(first_lanes, from + first),
                                               static_cast<__mmask8>(~first_lanes), from + last));
  }
  void scatter(double* to, Pack value) const {
    _mm512_mask_storeu_pd(to + first, first_lanes, value.lane);
    _mm512_mask_storeu_pd(to + last, static_cast<__mmask8>(~first_lanes), value.lane);
  }
};
#elif defined(BOWSHOCK_MASKED_MOVES)
/// It stores lane by lane, since AVX2's masked stores are slow on some processors.
struct TwoRuns : ScatteredLanes {
  int last;
  __m256i first_lanes;

  TwoRuns(const int* given, int last_start, unsigned lanes)
      : ScatteredLanes(given),
        last(last_start),
        first_lanes(
            _mm256_sllv_epi64(_mm256_set1_epi64x(lanes), _mm256_set_epi64x(60, 61, 62, 63))) {}

  [[nodiscard]] Pack gather(const double* from) const {
    return Pack::Register(_mm256_or_pd(_mm256_maskload_pd(from + places[0], first_lanes),
                                       _mm256_maskload_pd(from + last, ~first_lanes)));
  }
};
#endif

/// Left to itself GCC makes this a call for each point, even within a flattened function.
template <class Visit>
__attribute__((always_inline)) inline void with_pack_places(const int* places, const Visit& visit) {
  const auto lanes_from = [&](int start) {
    unsigned lanes = 0;
    BOWSHOCK_UNROLL
    for (int i = 0; i < Pack::lanes; ++i) lanes |= (places[i] - i == start ? 1U : 0U) << i;
    return lanes;
  };
  constexpr unsigned all_lanes = (1U << Pack::lanes) - 1;
  const unsigned first_lanes = lanes_from(places[0]);
  if (first_lanes == all_lanes) return visit(OneRun{places[0]});
#ifdef BOWSHOCK_MASKED_MOVES
  const int last = places[Pack::lanes - 1] - (Pack::lanes - 1);
  if ((first_lanes | lanes_from(last)) == all_lanes)
    return visit(TwoRuns(places, last, first_lanes));
#endif
  visit(ScatteredLanes(places));
}

}  // namespace bowshock
