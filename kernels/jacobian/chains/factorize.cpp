#include <algorithm>

#include "kernels/jacobian/chains/chains.hpp"
#include "kernels/jacobian/chains/dense.hpp"
#include "kernels/jacobian/stored_columns.hpp"
#include "kernels/jacobian/weak_couplings.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::factorize_kernels {
namespace {

template <int Variables, class Stored>
struct FactorizeKernel {
  Grid grid;
  BlockFactors factors;
  StoredColumns<Stored> stored;
  BlockBatch batch;
  Factorization method;

  static constexpr Offset scratch_floats(const BlockShape& shape) {
    return Offset{padded(shape.size)} * (shape.size + shape.rank) + inversion_work(shape.size) +
           Offset{shape.rank} * shape.rank;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int chain, double* scratch) const {
    const int* starts = factors.group_starts;
    const int end = std::min(starts[chain + 1], batch.elements.first + batch.elements.count);
    for (int turn = std::max(starts[chain], batch.elements.first); turn < end; ++turn) {
      const WeakCouplings weak(grid, factors, batch, factors.order[turn]);
      for (int direction = 0; direction < grid.shape.dim; ++direction) weak.drop(direction);
      lay_out(chain, turn);
      factorize(team, factors.order[turn], reinterpret_cast<float*>(scratch));
    }
  }

  [[nodiscard]] PackedColumns packed(int element) const { return {factors, grid.shape, element}; }

  void lay_out(int chain, int turn) const {
    const int element = factors.order[turn];
    SweepColumns& starts = factors.sweep_columns[element];
    if (turn == factors.group_starts[chain]) {
      const BlockPattern& pattern = factors.pattern;
      const int last = factors.order[factors.group_starts[chain + 1] - 1];
      starts = {pattern.first_columns[element],
                pattern.first_columns[last] +
                    pattern.coupling_column(BlockShape(grid.shape), last, grid.shape.sides())};
    } else {
      const PackedColumns before = packed(factors.order[turn - 1]);
      starts = {before.start(true) + before.count(true), before.start(false)};
    }
    starts.backward -= packed(element).count(false);
  }

  BOWSHOCK_INLINE void factorize(const Team& team, int element, float* pivot) const {
    const BlockShape shape(grid.shape);
    const PackedColumns own = packed(element);
    const int size = shape.size;
    const int height = padded(size);
    float* product = pivot + Offset{height} * size;
    float* work = product + Offset{height} * shape.rank;
    const float* assembled = batch.matrices_of(shape, element);
    const auto coupling = [&](int side) {
      return assembled + Offset{batch.pattern.coupling_column(shape, element, side)} * size;
    };
    const auto store = [&](Offset first, int count, const float* from) {
      for (int j = 0; j < count; ++j) stored.set(first + j, from + Offset{j} * height);
    };

    copy_columns(team, size, size, assembled, size, pivot, height);
    for (int side = 0; side < grid.shape.sides(); ++side) {
      const int depth = own.width(side);
      if (!own.is_forward(side) || depth == 0) continue;
      const int width = reflect(grid.side(element, side), depth, work);
      if (width == 0) continue;
      multiply(team, size, width, depth, coupling(side), size, work, depth, product);
      SideLines<Variables>(grid, side, width).add_expanded(team, size, product, pivot);
    }

    invert(team, method, size, pivot, work);
    store(own.start(true), size, pivot);
    for (int side = 0; side < grid.shape.sides(); ++side) {
      // The columns of one face point reach the same few lines.
      for (int j = 0; j < own.width(side); j += Variables) {
        multiply_sparse<Variables>(team, size, pivot, coupling(side) + Offset{j} * size, product,
                                   work);
        store(own.start_of(side) + j, Variables, product);
      }
    }
  }

  /// How the first `depth` of an earlier neighbour's traces answer ours, once it is eliminated.
  /// Returns how many of ours it heeds.
  BOWSHOCK_INLINE int reflect(const SideRecord& side, int depth, float* response) const {
    const PackedColumns theirs = packed(side.neighbor);
    const Offset first = theirs.start_of(side.neighbor_side);
    const int width = theirs.width(side.neighbor_side);
    const SideLines<Variables> lines(grid, side.neighbor_side, depth);
    for (int j = 0; j < width; ++j)
      lines.extract(stored.column(first + j), -stored.scale(first + j), response + j * depth);
    return width;
  }
};

void launch(const Grid& grid, const BlockFactors& factors, const BlockBatch& batch,
            const std::vector<int>& group_starts, Factorization method) {
  const auto chain_of = [&](int turn) {
    const auto next = std::upper_bound(group_starts.begin(), group_starts.end(), turn);
    return static_cast<int>(next - group_starts.begin()) - 1;
  };
  const int first = chain_of(batch.elements.first);
  const Tiles chains{first, chain_of(batch.elements.first + batch.elements.count - 1) + 1 - first};
  with_variables<this_model::Equations>(grid, [&](auto variables) {
    with_storage(factors.columns, [&](auto stored) {
      using Kernel = FactorizeKernel<decltype(variables)::value, typename decltype(stored)::Entry>;
      launch_teams("bowshock::blocks::factorize", chains,
                   Kernel::scratch_floats(BlockShape(grid.shape)) / 2 + 1, 1,
                   Kernel{grid, factors, stored, batch, method});
    });
  });
}

[[maybe_unused]] const bool is_added = factorize_chains.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::factorize_kernels
