#pragma once

#include "core/simd/pack.hpp"

#ifdef __AVX512F__
#include <immintrin.h>
#endif

namespace bowshock {

/// Where the lanes of a pack lie in an array. In a mesh they mostly form one or two consecutive
/// runs, which AVX-512 moves with masked loads and stores, several times as fast as lane by lane.
class PackPlaces {
 public:
  explicit PackPlaces(const int* places) : places_(places) {
#ifdef __AVX512F__
    const __m256i starts =
        _mm256_sub_epi32(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(places)),
                         _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    const auto run_from = [&](int start) {
      return _mm256_movemask_ps(
          _mm256_castsi256_ps(_mm256_cmpeq_epi32(starts, _mm256_set1_epi32(start))));
    };
    first_ = places[0];
    last_ = places[Pack::lanes - 1] - (Pack::lanes - 1);
    first_lanes_ = run_from(first_);
    last_lanes_ = run_from(last_) & ~first_lanes_;
    is_two_runs_ = (first_lanes_ | last_lanes_) == 0xff;
#endif
  }

  [[nodiscard]] Pack gather(const double* from) const {
#ifdef __AVX512F__
    if (first_lanes_ == 0xff) return Pack::load(from + first_);
    if (is_two_runs_) {
      return Pack::Register(_mm512_mask_loadu_pd(_mm512_maskz_loadu_pd(first_lanes_, from + first_),
                                                 last_lanes_, from + last_));
    }
#endif
    Pack::Register value{};
    BOWSHOCK_UNROLL
    for (int i = 0; i < Pack::lanes; ++i) value[i] = from[places_[i]];
    return value;
  }

  void scatter(double* to, Pack value) const {
#ifdef __AVX512F__
    if (first_lanes_ == 0xff) return value.store(to + first_);
    if (is_two_runs_) {
      _mm512_mask_storeu_pd(to + first_, first_lanes_, value.lane);
      _mm512_mask_storeu_pd(to + last_, last_lanes_, value.lane);
      return;
    }
#endif
    BOWSHOCK_UNROLL
    for (int i = 0; i < Pack::lanes; ++i) to[places_[i]] = value.lane[i];
  }

 private:
  const int* places_;
#ifdef __AVX512F__
  int first_;
  int last_;
  __mmask8 first_lanes_;
  __mmask8 last_lanes_;
  bool is_two_runs_;
#endif
};

}  // namespace bowshock
