#include "kernels/indexed.hpp"

#include <numeric>

#include "kernels/mapping.hpp"

namespace bowshock {
namespace {

/// The numbers that a thread moves. A GPU's neighbouring threads take neighbouring numbers of the
/// buffer, which may lie across the bus.
constexpr int entries_per_task(int width) { return maps_lanes_to_threads ? 1 : width; }

template <bool IntoBuffer>
struct Packing {
  const int* places;
  int width;
  int stride;
  const double* from;
  double* to;

  BOWSHOCK_INLINE void operator()(Offset part) const {
    const Offset item = maps_lanes_to_threads ? part / width : part;
    const Offset first = maps_lanes_to_threads ? part % width : 0;
    for (Offset k = first; k < first + entries_per_task(width); ++k) {
      const Offset packed = item * width + k;
      const Offset scattered = places[item] + k * stride;
      to[IntoBuffer ? packed : scattered] = from[IntoBuffer ? scattered : packed];
    }
  }
};

struct ItemSum {
  const int* starts;
  const int* places;
  const float* terms;
  int width;
  float* sums;

  BOWSHOCK_KERNEL void operator()(const Team& team, int item, double* /*scratch*/) const {
    float* to = sums + Offset{item} * width;
    for_range(team, width, [&](int i) { to[i] = 0.0F; });
    for (int k = starts[item]; k < starts[item + 1]; ++k) {
      const float* from = terms + Offset{places[k]} * width;
      for_range(team, width, [&](int i) { to[i] += from[i]; });
    }
  }
};

/// Spreads `sums`, or without them the sums of `from`.
struct Spread {
  const int* starts;
  const int* places;
  const double* sums;
  const double* from;
  const double* weights;
  double share;
  double* terms;

  BOWSHOCK_INLINE void operator()(Offset i) const {
    double total = sums != nullptr ? sums[i] : 0.0;
    for (int k = starts[i]; k < starts[i + 1] && sums == nullptr; ++k) total += from[places[k]];
    const double target = total * weights[i];
    for (int k = starts[i]; k < starts[i + 1]; ++k) {
      double& term = terms[places[k]];
      term = share == 1.0 ? target : term + share * (target - term);
    }
  }
};

}  // namespace

void pack_items(const DeviceArray<int>& places, int width, int stride, const double* from,
                double* buffer) {
  launch_each("bowshock::halo::pack",
              static_cast<Offset>(places.size()) * width / entries_per_task(width),
              Packing<true>{places.data(), width, stride, from, buffer});
}

void unpack_items(const DeviceArray<int>& places, int width, int stride, const double* buffer,
                  double* to) {
  launch_each("bowshock::halo::unpack",
              static_cast<Offset>(places.size()) * width / entries_per_task(width),
              Packing<false>{places.data(), width, stride, buffer, to});
}

SumTable::SumTable(int count, const std::vector<int>& owners, const std::vector<int>& term_places) {
  std::vector<int> starts(count + 1, 0);
  for (const int owner : owners) ++starts[owner + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  offsets = to_device("bowshock::sums::offsets", starts);
  std::vector<int> sorted(owners.size());
  for (std::size_t i = 0; i < owners.size(); ++i) sorted[starts[owners[i]]++] = term_places[i];
  places = to_device("bowshock::sums::places", sorted);
}

void SumTable::sum(const double* terms, bool add, double* sums) const {
  const int* start = offsets.data();
  const int* place = places.data();
  launch_each(
      "bowshock::vertices::sum", static_cast<Offset>(offsets.size()) - 1, KOKKOS_LAMBDA(Offset i) {
        double total = add ? sums[i] : 0.0;
        for (int k = start[i]; k < start[i + 1]; ++k) total += terms[place[k]];
        sums[i] = total;
      });
}

void SumTable::sum_items(const float* terms, int width, float* sums) const {
  const int* start = offsets.data();
  const int* place = places.data();
  launch_teams("bowshock::coarse::sum", {0, static_cast<int>(offsets.size()) - 1}, 0, width,
               ItemSum{start, place, terms, width, sums});
}

void SumTable::spread(const double* sums, const double* weights, double share,
                      double* terms) const {
  launch_each("bowshock::vertices::spread", static_cast<Offset>(offsets.size()) - 1,
              Spread{offsets.data(), places.data(), sums, nullptr, weights, share, terms});
}

void SumTable::level(const double* from, const double* weights, double share, double* terms) const {
  launch_each("bowshock::vertices::level", static_cast<Offset>(offsets.size()) - 1,
              Spread{offsets.data(), places.data(), nullptr, from, weights, share, terms});
}

}  // namespace bowshock
