#include "kernels/state/krylov_algebra.hpp"

#include "kernels/mapping.hpp"

// Each operation is one launch, with its columns' addresses among the kernel's arguments.

namespace bowshock {
namespace {

/// More than the longest default restart. A longer one takes further launches.
constexpr int most_columns = 96;
/// The columns whose sums a thread holds in registers.
constexpr int group = 8;
constexpr int threads = 128;
/// A team's threads are added up in so many runs, and then the runs.
constexpr int runs = 8;

/// Teams first sum one group of columns over one span each. Then one for each group adds the spans
/// up, always in the same order, and writes to the host.
struct Products {
  Offset size;
  int count;
  int spans;
  Vector<const double*, most_columns> columns;
  const double* x;
  double* of_spans;
  backend::Tickets arrivals;
  double* products;

  [[nodiscard]] constexpr int groups() const { return (count + group - 1) / group; }

  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* scratch) const {
    const int span = task / groups();
    const int first = task % groups() * group;
    const bool is_last = span == spans;
    const Offset length = ((size + spans - 1) / spans + threads - 1) / threads * threads;
    const Offset end = (span + 1) * length < size ? (span + 1) * length : size;

    for_range(team, threads, [&](int thread) {
      auto sums = zeros<double, group>();
      if (is_last) {
        await(arrivals.counter, arrivals.first + spans * groups());
        for (int s = thread; s < spans; s += threads) {
          const double* from = of_spans + s * most_columns + first;
          sums = sums + tabulate<group>([&](int k) { return load_fresh(from + k); });
        }
      } else {
        for (Offset i = span * length + thread; i < end; i += threads) {
          sums = sums + x[i] * tabulate<group>([&](int k) {
                          return first + k < count ? columns[first + k][i] : 0.0;
                        });
        }
      }
      BOWSHOCK_UNROLL
      for (int k = 0; k < group; ++k) scratch[thread * group + k] = sums[k];
    });
    team.team_barrier();
    for_range(team, runs * group, [&](int i) {
      for (int j = i + runs * group; j < threads * group; j += runs * group)
        scratch[i] += scratch[j];
    });
    team.team_barrier();
    for_range(team, group, [&](int k) {
      double total = 0.0;
      for (int run = 0; run < runs; ++run) total += scratch[run * group + k];
      (is_last ? products : of_spans + span * most_columns)[first + k] = total;
    });
    if (!is_last) announce(team, arrivals.counter);
  }
};

struct Update {
  int count;
  Vector<const double*, most_columns> columns;
  Vector<double, most_columns> factors;
  double keep;
  double* y;

  [[nodiscard]] BOWSHOCK_INLINE double update(Offset i) const {
    double sum = keep == 0.0 ? 0.0 : keep * y[i];
    for (int k = 0; k < count; ++k) sum += factors[k] * columns[k][i];
    return y[i] = sum;
  }
  BOWSHOCK_INLINE void operator()(Offset i) const { static_cast<void>(update(i)); }
  BOWSHOCK_INLINE void operator()(Offset i, double& square) const {
    const double value = update(i);
    square += value * value;
  }
};

}  // namespace

void dot_with_columns(Offset size, const std::vector<const double*>& columns, const double* x,
                      double* products) {
  constexpr Offset shortest_span = Offset{16} * threads;
  constexpr Offset most_spans = 1024;
  const auto spans = static_cast<int>(std::clamp<Offset>(size / shortest_span, 1, most_spans));
  for (std::size_t first = 0; first < columns.size(); first += most_columns) {
    const int count = std::min(static_cast<int>(columns.size() - first), most_columns);
    const PinnedArray& results = backend::results(most_columns);
    Products kernel{size,  count,
                    spans, {},
                    x,     backend::global_scratch(most_spans * most_columns),
                    {},    results.for_kernel(count)};
    kernel.arrivals = backend::reserve_arrivals(spans * kernel.groups());
    std::copy_n(&columns[first], count, kernel.columns.entries);
    launch_ordered_teams("bowshock::krylov::products", (spans + 1) * kernel.groups(),
                         Offset{threads} * group, threads, kernel);
    wait_for_device();
    std::copy_n(results.on_host(), count, products + first);
  }
}

void add_columns(Offset size, const std::vector<const double*>& columns, const double* factors,
                 double keep, double* y, double* square) {
  for (std::size_t first = 0; first < columns.size(); first += most_columns) {
    const int count = std::min(static_cast<int>(columns.size() - first), most_columns);
    Update kernel{count, {}, {}, first == 0 ? keep : 1.0, y};
    std::copy_n(&columns[first], count, kernel.columns.entries);
    std::copy_n(factors + first, count, kernel.factors.entries);
    if (square != nullptr && first + count == columns.size()) {
      *square = launch_sum("bowshock::krylov::update", size, kernel);
    } else {
      launch_each("bowshock::krylov::update", size, kernel);
    }
  }
}

}  // namespace bowshock
