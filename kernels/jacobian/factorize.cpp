#include "kernels/jacobian/dense.hpp"
#include "kernels/jacobian/stored_factors.hpp"

namespace bowshock {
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
    const int* offsets = stored.factors.chain_offsets;
    const int first = offsets[chain] > batch.first ? offsets[chain] : batch.first;
    for (int element = first; element < offsets[chain + 1] && element < batch.last; ++element) {
      factorize(team, element, reinterpret_cast<float*>(scratch));
    }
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
      if (!pattern.has(element, side) || grid.side(element, side).neighbor > element) continue;
      reflect(team, grid.side(element, side), work);
      multiply(team, size, shape.rank, shape.rank, coupling(side), size, work, shape.rank, product);
      SideLines<Variables>(grid, side).add_expanded(team, size, product, pivot);
      team.team_barrier();
    }
    team.team_barrier();

    invert(team, method, size, pivot, work);
    stored.store(team, first_column, size, pivot);
    for (int side = 0; side < grid.shape.sides(); ++side) {
      if (!pattern.has(element, side)) continue;
      multiply(team, size, shape.rank, size, pivot, height, coupling(side), size, product);
      stored.store(team, first_column + pattern.coupling_column(shape, element, side), shape.rank,
                   product);
      team.team_barrier();
    }
    team.team_barrier();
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

}  // namespace

void factorize_blocks(const Grid& grid, const BlockFactors& factors, const BlockBatch& batch,
                      int first_chain, int chain_count, Factorization method) {
  const BlockShape shape(grid.shape);
  with_block_types(grid, factors, [&](auto variables, auto stored) {
    using Kernel = FactorizeKernel<decltype(variables)::value, decltype(stored)>;
    launch_teams("bowshock::blocks::factorize", {first_chain, chain_count},
                 Kernel::scratch_floats(shape) / 2 + 1, shape.size * shape.size,
                 Kernel{grid, {factors, shape.size}, batch, method});
  });
}

}  // namespace bowshock
