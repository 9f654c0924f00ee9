#include "kernels/state/peak_rate.hpp"

#include "kernels/jacobian/columns.hpp"

namespace bowshock {
namespace {

/// Enough independent sums to hide the latency of each.
constexpr int chains = 12;

template <class Number, class Entry>
struct MultiplyAdds {
  int rounds;
  Entry opaque;
  double* sink;

  BOWSHOCK_KERNEL void operator()(Offset thread) const {
    const Number factor = Number{} + opaque;
    auto sums = tabulate<chains>([&](int i) { return factor + static_cast<Entry>(i + thread); });
    for (int round = 0; round < rounds; ++round)
      sums = tabulate<chains>([&](int i) { return sums[i] * factor + factor; });
    const Number total = dot(sums, sums);
    Vector<Entry, sizeof(Number) / sizeof(Entry)> entries;
    memcpy(&entries, &total, sizeof(total));
    if (dot(entries, entries) == 0) *sink = 0.0;
  }
};

template <class Number, class Entry>
double launch(int rounds, const Field& sink) {
  constexpr int lanes = sizeof(Number) / sizeof(Entry);
  launch_each("bowshock::bench::multiply_adds", device_threads(),
              MultiplyAdds<Number, Entry>{rounds, 0.5, sink.data()});
  return 2.0 * chains * lanes * rounds * device_threads();
}

}  // namespace

double launch_multiply_adds(bool single, int rounds, const Field& sink) {
  return single ? launch<Chunk, float>(rounds, sink)
                : launch<DefaultMapping::Real, double>(rounds, sink);
}

}  // namespace bowshock
