#include <algorithm>

#include "kernels/jacobian/chains/chains.hpp"
#include "kernels/jacobian/chains/dense.hpp"
#include "kernels/jacobian/stored_columns.hpp"
#include "kernels/jacobian/weak_couplings.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::factorize_kernels {
namespace {

template <int Dim, int Variables, int N, class Stored>
struct FactorizeKernel {
  Grid grid;
  BlockFactors factors;
  StoredColumns<Stored> inverses;
  StoredColumns<Stored> couplings;
  BlockBatch batch;
  Factorization method;

  /// The pivot block, a product as wide as a coupling, and the work of an inversion or of
  /// `reflect`.
  static constexpr Offset scratch_floats(const Shape& shape) {
    const BlockShape blocks(shape);
    return Offset{padded(blocks.size)} * (blocks.size + blocks.rank) + inversion_work(blocks.size) +
           Offset{padded(blocks.rank)} * (blocks.rank + Pencil::rows(shape)) +
           2 * Variables * Pencil::rows(shape) + chunk_size;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int chain, double* scratch) const {
    with_sizes<Dim, Variables, N>(*this).go_along(team, chain, scratch);
  }

  BOWSHOCK_INLINE void go_along(const Team& team, int chain, double* scratch) const {
    const int* starts = factors.group_starts;
    const int end = std::min(starts[chain + 1], batch.elements.first + batch.elements.count);
    for (int turn = std::max(starts[chain], batch.elements.first); turn < end; ++turn) {
      const int element = factors.order[turn];
      const WeakCouplings weak(grid, factors, batch, element);
      for (int direction = 0; direction < grid.shape.dim; ++direction) weak.drop(direction);
      for (int side = 0; side < grid.shape.sides(); ++side) store_pencils(element, side);
      factorize(team, element, reinterpret_cast<float*>(scratch));
    }
  }

  /// Calls visit(pencil, first column) for each point of a side that keeps its coupling.
  template <class Visit>
  BOWSHOCK_INLINE void for_pencils(int element, int side, const Visit& visit) const {
    const Shape& shape = grid.shape;
    const int width = factors.width(shape, element, side);
    const int turn = grid.side(element, side).orientation;
    for (int f = 0; f < shape.face_points() && width > 0; ++f)
      visit(Pencil(shape, side, f), neighbor_face_point(f, turn, shape.n) * Variables);
  }

  BOWSHOCK_INLINE void store_pencils(int element, int side) const {
    const BlockShape shape(grid.shape);
    const int width = factors.width(grid.shape, element, side);
    const float* coupling = batch.coupling_of(shape, element, side);
    const Offset first = factors.coupling_start(grid.shape, element, side);
    for_pencils(element, side, [&](const Pencil& pencil, int column) {
      for (; column < width; column += grid.shape.face_points() * Variables) {
        Vector<Vector<float, (max_order + 1) * Variables>, Variables> entries;
        for (int v = 0; v < Variables; ++v) {
          const float* from = coupling + Offset{column + v} * shape.size + pencil.first;
          for (int k = 0; k < grid.shape.n; ++k)
            memcpy(&entries[v][k * Variables], from + k * pencil.step, Variables * sizeof(float));
        }
        for (int v = 0; v < Variables; ++v) couplings.set(first + column + v, entries[v].entries);
      }
    });
  }

  BOWSHOCK_INLINE void factorize(const Team& team, int element, float* pivot) const {
    const BlockShape shape(grid.shape);
    const int size = shape.size;
    const int height = padded(size);
    float* product = pivot + Offset{height} * size;
    float* work = product + Offset{height} * shape.rank;

    copy_columns(team, size, size, batch.matrices_of(shape, element), size, pivot, height);
    for (int side = 0; side < grid.shape.sides(); ++side) {
      const SideRecord& record = grid.side(element, side);
      const int depth = factors.width(grid.shape, element, side);
      if (!factors.pattern.follows(element, side) || depth == 0) continue;
      const int width = factors.width(grid.shape, record.neighbor, record.neighbor_side);
      if (width == 0) continue;
      reflect(team, record, depth, work);
      multiply_pencils(element, side, width, work, product);
      SideLines<Variables>(grid, side, width).add_expanded(team, size, product, pivot);
    }

    invert(team, method, size, pivot, work);
    for (int j = 0; j < size; ++j)
      inverses.set(factors.inverse_start(element) + j, pivot + Offset{j} * height);
  }

  /// How the first `depth` of an earlier neighbour's traces answer those of ours that it heeds,
  /// once it is eliminated. The response has padded columns.
  BOWSHOCK_INLINE void reflect(const Team& team, const SideRecord& side, int depth,
                               float* response) const {
    const int rows = couplings.rows;
    const int height = padded(depth);
    const int width = factors.width(grid.shape, side.neighbor, side.neighbor_side);
    const Offset inverse = factors.inverse_start(side.neighbor);
    const Offset coupling = factors.coupling_start(grid.shape, side.neighbor, side.neighbor_side);
    const SideLines<Variables> lines(grid, side.neighbor_side, depth);
    float* traces = response + Offset{height} * width;
    float* entries = traces + Offset{height} * rows + chunk_size;
    for_chunks(team, height * width, [&](int i) { store_chunk(response + i, Chunk{}); });
    for_pencils(side.neighbor, side.neighbor_side, [&](const Pencil& pencil, int column) {
      for (int row = 0; row < rows; ++row) {
        const Offset unknown = inverse + pencil.unknown(row);
        lines.extract(inverses.column(unknown), -inverses.scale(unknown), traces + row * height);
      }
      for (; column < width; column += lines.face_points * Variables) {
        for (int v = 0; v < Variables; ++v) {
          const Stored* from = couplings.column(coupling + column + v);
          const float scale = couplings.scale(coupling + column + v);
          for_chunks(team, rows, [&](int i) {
            store_chunk(entries + v * rows + i, scale * load_chunk(from + i));
          });
        }
        register_blocked::Product{depth,  Variables, rows, traces,
                                  height, entries,   rows, response + Offset{column} * height,
                                  height}
            .template add_few<Variables>();
      }
    });
  }

  /// A side's coupling times `count` padded columns of traces.
  BOWSHOCK_INLINE void multiply_pencils(int element, int side, int count, const float* traces,
                                        float* product) const {
    const BlockShape shape(grid.shape);
    const int width = factors.width(grid.shape, element, side);
    const int values = grid.shape.face_points() * Variables;
    const int slopes = width > values ? values : 0;
    const float* coupling = batch.coupling_of(shape, element, side);
    for_pencils(element, side, [&](const Pencil& pencil, int column) {
      for (int k = 0; k < grid.shape.n; ++k) {
        for_pieces<Variables>([&](int start, auto floats) {
          const int row = pencil.first + k * pencil.step + start;
          const auto columns = [&](int first, float weight) {
            return tabulate<Variables>([&](int v) {
              return weight * load_chunk(coupling + Offset{first + v} * shape.size + row);
            });
          };
          const auto by_values = columns(column, 1.0F);
          const auto by_slopes = columns(column + slopes, slopes > 0 ? 1.0F : 0.0F);
          for (int j = 0; j < count; ++j) {
            const float* from = traces + Offset{j} * padded(width) + column;
            const Chunk sum =
                dot(tabulate<Variables>([&](int v) { return from[v]; }), by_values) +
                dot(tabulate<Variables>([&](int v) { return from[slopes + v]; }), by_slopes);
            float* to = product + Offset{j} * padded(shape.size) + row;
            BOWSHOCK_UNROLL
            for (int i = 0; i < floats.value; ++i) to[i] = sum[i];
          }
        });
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
  with_equations<this_model::Equations>(grid, [&](auto equations) {
    using Equations = decltype(equations);
    with_storage(factors.inverses, [&](auto inverses) {
      using Stored = typename decltype(inverses)::Entry;
      with_known_length<Equations, Stored>(grid.shape.n, [&](auto n) {
        using Kernel = FactorizeKernel<Equations::dim, Equations::variables, n(), Stored>;
        launch_teams("bowshock::blocks::factorize", chains,
                     Kernel::scratch_floats(grid.shape) / 2 + 1, 1,
                     Kernel{grid, factors, inverses, {factors.couplings}, batch, method});
      });
    });
  });
}

[[maybe_unused]] const bool is_added = factorize_chains.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::factorize_kernels
