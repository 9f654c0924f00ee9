#include "kernels/indexed.hpp"

#include <numeric>

#include "kernels/mapping.hpp"

namespace bowshock {
namespace {

struct ItemSum {
  const int* starts;
  const int* places;
  const float* terms;
  int width;
  float* sums;

  BOWSHOCK_KERNEL void operator()(const Team& team, int item, double* /*scratch*/) const {
    float* to = sums + Offset{item} * width;
    const auto entries = Kokkos::TeamThreadRange(team, width);
    Kokkos::parallel_for(entries, [&](int i) { to[i] = 0.0F; });
    for (int k = starts[item]; k < starts[item + 1]; ++k) {
      const float* from = terms + Offset{places[k]} * width;
      Kokkos::parallel_for(entries, [&](int i) { to[i] += from[i]; });
    }
  }
};

}  // namespace

void pack_items(const DeviceArray<int>& places, int width, int stride, const double* from,
                double* buffer) {
  const int* place = places.data();
  launch_each(
      "bowshock::halo::pack", static_cast<Offset>(places.size()), KOKKOS_LAMBDA(Offset item) {
        for (int k = 0; k < width; ++k) buffer[item * width + k] = from[place[item] + k * stride];
      });
}

void unpack_items(const DeviceArray<int>& places, int width, int stride, const double* buffer,
                  double* to) {
  const int* place = places.data();
  launch_each(
      "bowshock::halo::unpack", static_cast<Offset>(places.size()), KOKKOS_LAMBDA(Offset item) {
        for (int k = 0; k < width; ++k) to[place[item] + k * stride] = buffer[item * width + k];
      });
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
  const int* start = offsets.data();
  const int* place = places.data();
  launch_each(
      "bowshock::vertices::spread", static_cast<Offset>(offsets.size()) - 1,
      KOKKOS_LAMBDA(Offset i) {
        const double target = weights != nullptr ? sums[i] * weights[i] : sums[i];
        for (int k = start[i]; k < start[i + 1]; ++k) {
          double& term = terms[place[k]];
          term = share == 1.0 ? target : term + share * (target - term);
        }
      });
}

}  // namespace bowshock
