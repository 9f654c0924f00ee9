#include <algorithm>

#include "kernels/jacobian/chains/chains.hpp"
#include "kernels/jacobian/chains/dense.hpp"
#include "kernels/jacobian/stored_factors.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::factorize_kernels {
namespace {

template <int Variables, class Stored>
struct FactorizeKernel {
  Grid grid;
  StoredFactors<Stored> stored;
  BlockBatch batch;
  Factorization method;

  static constexpr Offset scratch_floats(const BlockShape& shape) {
    return Offset{padded(shape.size)} * (shape.size + shape.rank) + inversion_work(shape.size) +
           Offset{shape.rank} * shape.rank;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int chain, double* scratch) const {
    const int* starts = stored.factors.group_starts;
    const int end = std::min(starts[chain + 1], batch.elements.first + batch.elements.count);
    for (int turn = std::max(starts[chain], batch.elements.first); turn < end; ++turn)
      factorize(team, stored.factors.order[turn], reinterpret_cast<float*>(scratch));
  }

  BOWSHOCK_INLINE void factorize(const Team& team, int element, float* pivot) const {
    const BlockShape shape(grid.shape);
    const BlockPattern& pattern = stored.factors.pattern;
    const int size = shape.size;
    const int height = padded(size);
    float* product = pivot + Offset{height} * size;
    float* work = product + Offset{height} * shape.rank;
    const Offset first_column = pattern.first_columns[element];
    const float* assembled = batch.matrices_of(shape, element);
    const auto coupling = [&](int side) {
      return assembled + Offset{batch.pattern.coupling_column(shape, element, side)} * size;
    };

    copy_columns(team, size, size, assembled, size, pivot, height);
    for (int side = 0; side < grid.shape.sides(); ++side) {
      if (!pattern.follows(element, side)) continue;
      reflect(team, grid.side(element, side), work);
      multiply(team, size, shape.rank, shape.rank, coupling(side), size, work, shape.rank, product);
      SideLines<Variables>(grid, side).add_expanded(team, size, product, pivot);
    }

    invert(team, method, size, pivot, work);
    store(team, first_column, size, pivot);
    for (int side = 0; side < grid.shape.sides(); ++side) {
      if (!pattern.has(element, side)) continue;
      multiply(team, size, shape.rank, size, pivot, height, coupling(side), size, product);
      store(team, first_column + pattern.coupling_column(shape, element, side), shape.rank,
            product);
    }
  }

  /// Takes `count` padded columns.
  void store(const Team& team, Offset first, int count, const float* from) const {
    const int rows = stored.rows;
    if constexpr (!StoredFactors<Stored>::is_compact) {
      copy_columns(team, rows, count, from, padded(rows), stored.column(first), rows);
    } else {
      for (int j = 0; j < count; ++j, from += padded(rows)) {
        const float factor = stored.fit(from, first + j);
        Stored* to = stored.column(first + j);
        if (factor == 0.0F) {
          std::fill_n(to, rows, 0);
        } else {
          for (int i = 0; i < rows; ++i) to[i] = stored.encode(from[i], factor);
        }
      }
    }
  }

  /// How an earlier neighbour's traces answer ours, once it is eliminated.
  BOWSHOCK_INLINE void reflect(const Team& team, const SideRecord& side, float* response) const {
    const BlockShape shape(grid.shape);
    const BlockPattern& pattern = stored.factors.pattern;
    const Offset first = pattern.first_columns[side.neighbor] +
                         pattern.coupling_column(shape, side.neighbor, side.neighbor_side);
    const SideLines<Variables> lines(grid, side.neighbor_side);
    for_range(team, shape.rank, [&](int j) {
      for (int f = 0; f < lines.face_points; ++f) {
        lines.extract(f, stored.column(first + j), -stored.scale(first + j),
                      response + j * shape.rank);
      }
    });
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
    with_storage(grid, factors, [&](auto stored) {
      using Kernel = FactorizeKernel<decltype(variables)::value, typename decltype(stored)::Entry>;
      launch_teams("bowshock::blocks::factorize", chains,
                   Kernel::scratch_floats(BlockShape(grid.shape)) / 2 + 1, 1,
                   Kernel{grid, stored, batch, method});
    });
  });
}

[[maybe_unused]] const bool is_added = factorize_chains.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::factorize_kernels
