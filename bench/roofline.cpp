#include "bench/roofline.hpp"

#include <array>
#include <numeric>
#include <vector>

#include "bench/flows.hpp"
#include "core/simd/pack.hpp"
#include "kernels/dispatch.hpp"
#include "kernels/point_fluxes.hpp"
#include "kernels/state/krylov_algebra.hpp"

extern "C" void dgemm_(const char*, const char*, const int*, const int*, const int*, const double*,
                       const double*, const int*, const double*, const int*, const double*, double*,
                       const int*);

namespace bowshock::bench {
namespace {

/// A scalar that only counts the arithmetic done on it.
struct Tally {
  static inline long operations = 0;

  Tally(double /*value*/ = 0.0) {}  // NOLINT(google-explicit-constructor)
  static Tally count() { return static_cast<double>(++operations); }

  friend Tally operator+(Tally, Tally) { return count(); }
  friend Tally operator-(Tally, Tally) { return count(); }
  friend Tally operator*(Tally, Tally) { return count(); }
  friend Tally operator/(Tally, Tally) { return count(); }
  friend Tally square_root(Tally) { return count(); }
  friend Tally operator-(Tally a) { return a; }
  friend bool operator<(Tally, Tally) { return false; }
  friend Tally select(bool, Tally a, Tally) { return a; }
};

double multiply_add_rate() {
  constexpr int chains = 12;
  constexpr int rounds = 1 << 21;
  volatile double opaque = 0.5;
  const double seconds = best_seconds(
      [&] {
        const Pack factor = opaque;
        // Not a Vector, whose members nvcc would compile for the device too.
        std::array<Pack, chains> sums;
        for (int i = 0; i < chains; ++i) sums[i] = factor + i;
        for (int round = 0; round < rounds; ++round) {
          BOWSHOCK_UNROLL
          for (int i = 0; i < chains; ++i) sums[i] = sums[i] * factor + factor;
        }
        const Pack total = std::accumulate(sums.begin(), sums.end(), Pack(0.0));
        for (int lane = 0; lane < Pack::lanes; ++lane) opaque = 0.5 + 0.0 * total.lane[lane];
      },
      MPI_COMM_SELF);
  return 2.0 * chains * Pack::lanes * rounds / seconds;
}

}  // namespace

Roofline measure_roofline() {
  constexpr Offset length = 1 << 22;
  constexpr int streams = 8;
  const Field fields("bowshock::bench::streams", streams * length);
  Kokkos::deep_copy(fields, 1.0);
  std::vector<const double*> columns;
  for (int i = 1; i < streams; ++i) columns.push_back(fields.data() + i * length);
  std::vector<double> products(streams);
  const double seconds = best_seconds(
      [&] { dot_with_columns(length, columns, fields.data(), products.data()); }, MPI_COMM_SELF);
  return {8.0 * streams * length / seconds, multiply_add_rate()};
}

double dgemm_flops_per_second(int size) {
  const std::vector<double> a(Offset{size} * size, 0.5);
  std::vector<double> c(a.size());
  const double flops = 2.0 * size * size * size;
  const int calls = 1 + static_cast<int>(2e8 / flops);
  const double one = 1.0;
  const auto multiply = [&] {
    for (int i = 0; i < calls; ++i) {
      dgemm_("N", "N", &size, &size, &size, &one, a.data(), &size, a.data(), &size, &one, c.data(),
             &size);
    }
  };
  return flops * calls / best_seconds(multiply, MPI_COMM_SELF);
}

double residual_flops(const Grid& grid) {
  double flops = 0.0;
  with_dim(grid, [&](auto dimension) {
    constexpr int dim = decltype(dimension)::value;
    using Equations = CompressibleFlow<dim>;
    const Equations equations{grid.physics};
    const Vector<Tally, Equations::variables> values{};
    const Smoothing<Tally, Tally, dim> idle{};
    const auto metric = [](int) { return Tally(); };
    const auto slopes = [](auto...) { return Derivatives<Equations, Tally>{}; };
    const double n = grid.shape.n;

    Tally::operations = 0;
    static_cast<void>(volume_flux(equations, values, slopes, metric, idle));
    flops += static_cast<double>(Tally::operations);
    Tally::operations = 0;
    static_cast<void>(interior_flux(equations, values, values, slopes, metric, idle));
    flops += static_cast<double>(Tally::operations) * dim / n;
    // Traces and their slopes; derivatives along faces; the gradient and the divergence.
    flops += Equations::variables * dim *
             (4.0 * (2 * n - 1) / n + 2.0 * (dim - 1) * (2 * n - 1) / n + 2.0 * (2 * n + 3) + 1.0);
  });
  return flops;
}

}  // namespace bowshock::bench
