#include "kernels/state/krylov_algebra.hpp"

#include "kernels/mapping.hpp"

namespace bowshock {
namespace {

using Map = PackMapping;
/// The entries that one thread takes at a time.
constexpr Offset span = 4096;
constexpr int widest_group = 8;

template <int Count>
struct Products {
  using value_type = double[];  // NOLINT(modernize-avoid-c-arrays): how Kokkos reduces arrays.
  using size_type = Offset;
  int value_count = Count;
  Offset size;
  Vector<const double*, Count> columns;
  const double* x;

  BOWSHOCK_KERNEL void operator()(Offset part, double* totals) const {
    auto sums = zeros<Map::Real, Count>();
    for (Offset i = part * span; i < size && i < (part + 1) * span; i += Map::lanes) {
      sums = sums +
             Map::load(x + i) * tabulate<Count>([&](int k) { return Map::load(columns[k] + i); });
    }
    BOWSHOCK_UNROLL
    for (int k = 0; k < Count; ++k) {
      Map::visit_lanes(sums[k], 0, [&](int, double sum) { totals[k] += sum; });
    }
  }
};

template <int Count>
struct Update {
  Offset size;
  Vector<const double*, Count> columns;
  Vector<double, Count> factors;
  double keep;
  double* y;

  template <class Visit>
  void update(Offset part, const Visit& visit) const {
    const Update local = *this;
    for (Offset i = part * span; i < local.size && i < (part + 1) * span; i += Map::lanes) {
      Map::Real sum = dot(local.factors,
                          tabulate<Count>([&](int k) { return Map::load(local.columns[k] + i); }));
      if (local.keep != 0.0) sum = sum + local.keep * Map::load(local.y + i);
      Map::store(local.y + i, sum);
      visit(sum);
    }
  }
  BOWSHOCK_KERNEL void operator()(Offset part) const {
    update(part, [](const Map::Real&) {});
  }
  BOWSHOCK_KERNEL void operator()(Offset part, double& square) const {
    Map::Real squares(0.0);
    update(part, [&](const Map::Real& value) { squares = squares + value * value; });
    Map::visit_lanes(squares, 0, [&](int, double sum) { square += sum; });
  }
};

/// Calls visit(first, count) for groups of columns, with the count as a type.
template <int Count = widest_group, class Visit>
void for_groups(int first, int last, const Visit& visit) {
  for (; first + Count <= last; first += Count) visit(first, std::integral_constant<int, Count>());
  if constexpr (Count > 1) for_groups<Count - 1>(first, last, visit);
}

}  // namespace

void dot_with_columns(Offset size, const std::vector<const double*>& columns, const double* x,
                      double* products) {
  for_groups(0, static_cast<int>(columns.size()), [&](int first, auto count) {
    constexpr int Count = decltype(count)::value;
    Products<Count> kernel{Count, size, {}, x};
    std::copy_n(&columns[first], Count, kernel.columns.entries);
    Kokkos::parallel_reduce(
        "bowshock::krylov::products", backend::Range(0, (size + span - 1) / span), kernel,
        Kokkos::View<double*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>(products + first, Count));
  });
  wait_for_device();
}

void add_columns(Offset size, const std::vector<const double*>& columns, const double* factors,
                 double keep, double* y, double* square) {
  for_groups(0, static_cast<int>(columns.size()), [&](int first, auto count) {
    constexpr int Count = decltype(count)::value;
    Update<Count> kernel{size, {}, {}, first == 0 ? keep : 1.0, y};
    std::copy_n(&columns[first], Count, kernel.columns.entries);
    std::copy_n(factors + first, Count, kernel.factors.entries);
    const Offset parts = (size + span - 1) / span;
    if (square != nullptr && first + Count == static_cast<int>(columns.size())) {
      *square = launch_sum("bowshock::krylov::update", parts, kernel);
    } else {
      launch_each("bowshock::krylov::update", parts, kernel);
    }
  });
}

}  // namespace bowshock
