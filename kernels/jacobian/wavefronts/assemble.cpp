#include "kernels/jacobian/chain_rule.hpp"
#include "kernels/this_model.hpp"

// A GPU assembles in three launches. Two leave the pointwise Jacobians of volumes and of sides in
// device memory; they need many registers. The third adds up the columns of a few points at a time
// in shared memory, so that each entry of a matrix is written once.

namespace bowshock::assemble_kernels {
namespace {

template <class Equations>
struct AssemblyStep : ChainRule<Equations> {
  using Base = ChainRule<Equations>;
  using Base::grid;
  using Base::variables;
  using typename Base::Jacobians;
  static constexpr int sides = 2 * Base::dim;

  /// How a side's own numbers for its points relate to those of the elements on its flanks.
  struct FacePoint {
    /// Of our line that ends at this point.
    int first_point;
    /// The point that each owner knows by this one's number.
    Vector<int, 2> known_by;
  };

  double* handover;

  static constexpr Offset doubles_per_element(const Shape& shape) {
    const Offset bytes =
        sizeof(float) * shape.element_unknowns() + sizeof(FacePoint) * sides * shape.face_points();
    return Jacobians::scratch_doubles(shape) + bytes / sizeof(double) + 1;
  }

  [[nodiscard]] BOWSHOCK_INLINE Jacobians jacobians_of(int turn) const {
    return {grid, this->equations, this->state, this->batch.elements[turn], room_of(turn)};
  }
  /// Each point's `energy_gain`.
  [[nodiscard]] BOWSHOCK_INLINE float* gains_of(int turn) const {
    return reinterpret_cast<float*>(room_of(turn) + Jacobians::scratch_doubles(grid.shape));
  }
  [[nodiscard]] BOWSHOCK_INLINE FacePoint* face_points_of(int turn, int side) const {
    return reinterpret_cast<FacePoint*>(gains_of(turn) + grid.shape.element_unknowns()) +
           side * grid.shape.face_points();
  }
  [[nodiscard]] BOWSHOCK_INLINE double* room_of(int turn) const {
    return handover + turn * doubles_per_element(grid.shape);
  }
};

template <class Equations>
struct VolumeStep : AssemblyStep<Equations> {
  BOWSHOCK_KERNEL void operator()(const Team& team, int turn, double* /*scratch*/) const {
    const auto jacobians = this->jacobians_of(turn);
    jacobians.differentiate_volume(team);
    if constexpr (Equations::is_gas) {
      for_range(team, this->grid.shape.points(), [&](int point) {
        const auto gas = this->equations.state(jacobians.values(point));
        for (int v = 0; v < Equations::variables; ++v)
          this->gains_of(turn)[point * Equations::variables + v] = this->energy_gain(gas, v);
      });
    }
  }
};

template <class Equations>
struct SideStep : AssemblyStep<Equations> {
  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* /*scratch*/) const {
    const int turn = task / this->sides;
    const int side = task % this->sides;
    const int element = this->batch.elements[turn];
    const SideRecord& record = this->grid.side(element, side);
    const bool coupled = this->batch.pattern.has(element, side);
    const auto jacobians = this->jacobians_of(turn).on_side(side);
    jacobians.differentiate_side(team, side, coupled);

    const SideLines<Equations::variables> lines(this->grid, side);
    auto* face_points = this->face_points_of(turn, side);
    for_range(team, lines.face_points, [&](int f) {
      const int ours = jacobians.number_in(record, record.flank, f);
      face_points[f].first_point = lines.first_point(ours);
      face_points[ours].known_by[0] = f;
      if (coupled) face_points[jacobians.number_in(record, record.flank ^ 1, f)].known_by[1] = f;
    });
  }
};

/// An item is the columns of one point of the block, or of one value or slope of a coupling.
template <class Equations>
struct ColumnStep : AssemblyStep<Equations> {
  using Base = AssemblyStep<Equations>;
  using Base::batch;
  using Base::grid;
  using Base::shares;
  using Base::sides;
  using Base::variables;
  using typename Base::Columns;
  using typename Base::Jacobians;

  int items_per_team;

  [[nodiscard]] constexpr int item_size() const {
    return variables * grid.shape.element_unknowns();
  }
  [[nodiscard]] constexpr int teams_per_element() const {
    const BlockShape shape(grid.shape);
    return ((shape.size + sides * shape.rank) / variables + items_per_team - 1) / items_per_team;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* scratch) const {
    const BlockShape shape(grid.shape);
    const int points = grid.shape.points();
    const int turn = task / teams_per_element();
    const int element = batch.elements[turn];
    const int first = task % teams_per_element() * items_per_team;
    const int left = batch.pattern.coupling_column(shape, element, sides) / variables - first;
    const int count = left < items_per_team ? left : items_per_team;
    if (count <= 0) return;

    auto* sums = reinterpret_cast<float*>(scratch);
    const Jacobians jacobians = this->jacobians_of(turn);
    const auto for_shares = [&](const auto& body) {
      for_range(team, count * shares, [&](int i) {
        body(first + i / shares, Columns{sums + i / shares * item_size(), i % shares});
      });
    };
    for_shares([&](int item, const Columns& columns) {
      for (int row = 0; row < points; ++row) columns.entries[row * shares + columns.share] = 0.0F;
      if (item >= points) return add_coupling(jacobians, turn, item - points, columns);
      this->add_volume(jacobians, element, item, columns);
      if (grid.damped_count > 0) this->add_local_damping(element, item, columns);
    });
    team.team_barrier();
    if (first < points) {
      if constexpr (Equations::is_gas) {
        for_shares([&](int item, const Columns& columns) {
          if (item < points) change_variables(this->gains_of(turn) + item * variables, columns);
        });
        team.team_barrier();
      }
      for_shares([&](int item, const Columns& columns) {
        for (int side = 0; side < sides && item < points; ++side)
          add_own_traces(jacobians.on_side(side), turn, side, item, columns);
      });
      team.team_barrier();
    }

    float* result = batch.matrices_of(shape, element) + Offset{first} * item_size();
    for_range(team, count * shape.size, [&](int i) {
      const int item = i / shape.size;
      const int row = i - item * shape.size;
      const Columns columns{sums + item * item_size()};
      BOWSHOCK_UNROLL
      for (int j = 0; j < variables; ++j) {
        result[item * item_size() + j * shape.size + row] =
            columns.at(row / variables, row % variables, j);
      }
    });
  }

  /// From derivatives by the conserved variables to derivatives by those that traces carry. Here a
  /// share is whole small matrices.
  BOWSHOCK_INLINE void change_variables(const float* gains, const Columns& columns) const {
    const typename Base::Change change([](int /*v*/) { return 1.0F; },
                                       [&](int v) { return gains[v]; });
    for (int row = columns.share; row < grid.shape.points(); row += shares) {
      float* small = &columns.at(row, 0, 0);
      *reinterpret_cast<typename Base::Small*>(small) = change(small);
    }
  }

  /// What a point's unknowns do through their traces on one side.
  BOWSHOCK_INLINE void add_own_traces(const Jacobians& jacobians, int turn, int side, int point,
                                      Columns columns) const {
    const SideLines<variables> lines(grid, side);
    const int n = grid.shape.n;
    const int place = point / lines.stride % n;
    const int number = point % lines.stride + point / (lines.stride * n) * lines.stride;
    const auto* face_points = this->face_points_of(turn, side);
    const int f = face_points[number].known_by[0];
    columns.weight = static_cast<float>(lines.line.trace[lines.end][place]);
    this->add_by_values(
        jacobians, grid.side(batch.elements[turn], side), side, 0, f,
        [&](int reached) { return face_points[reached].first_point; }, columns);
    columns.weight = static_cast<float>(lines.line.trace_slope[lines.end][place]);
    this->add_by_slopes(jacobians, lines, 0, f, face_points[f].first_point, columns);
  }

  /// `item` counts from the first coupling's first.
  BOWSHOCK_INLINE void add_coupling(const Jacobians& all, int turn, int item,
                                    const Columns& columns) const {
    const int element = batch.elements[turn];
    const int of_side = BlockShape(grid.shape).rank / variables;
    const int side = batch.pattern.coupled_side(element, item / of_side);
    const Jacobians jacobians = all.on_side(side);
    const SideLines<variables> lines(grid, side);
    const auto* face_points = this->face_points_of(turn, side);
    const int f = face_points[item % lines.face_points].known_by[1];
    if (item % of_side >= lines.face_points)
      return this->add_by_slopes(jacobians, lines, 1, f, face_points[f].first_point, columns);
    this->add_by_values(
        jacobians, grid.side(element, side), side, 1, f,
        [&](int reached) { return face_points[reached].first_point; }, columns);
  }
};

Offset scratch_needed(const Grid& grid) {
  Offset doubles = 0;
  with_equations<this_model::Equations>(grid, [&](auto equations) {
    doubles = AssemblyStep<decltype(equations)>::doubles_per_element(grid.shape);
  });
  return doubles;
}

template <class Equations>
void launch_steps(const AssemblyStep<Equations>& step) {
  const Shape& shape = step.grid.shape;
  const int count = step.batch.elements.count;
  launch_teams("bowshock::blocks::differentiate_volumes", {0, count}, 0,
               shape.points() * DefaultMapping::lanes, VolumeStep<Equations>{step});
  launch_teams("bowshock::blocks::differentiate_sides", {0, count * step.sides}, 0,
               shape.face_points() * DefaultMapping::lanes, SideStep<Equations>{step});

  constexpr int threads = 128;
  ColumnStep<Equations> columns{step, std::max(threads / step.shares, 1)};
  const auto doubles = [&] { return Offset{columns.items_per_team} * columns.item_size() / 2 + 1; };
  while (columns.items_per_team > 1 && !fits_shared_memory(doubles(), threads))
    --columns.items_per_team;
  launch_lean_teams_if_fit("bowshock::blocks::assemble", {0, count * columns.teams_per_element()},
                           doubles(), columns.items_per_team * step.shares, columns);
}

void launch(const Grid& grid, const Linearization& state, const BlockBatch& batch) {
  const Offset doubles = scratch_needed(grid);
  const int at_once = backend::handed_over_at_once(batch.elements.count, doubles);
  double* handover = backend::handover(at_once * doubles);
  for (int done = 0; done < batch.elements.count; done += at_once) {
    BlockBatch part = batch;
    part.elements.first += done;
    part.elements.count = std::min(at_once, batch.elements.count - done);
    with_equations<this_model::Equations>(grid, [&](auto equations) {
      launch_steps(AssemblyStep<decltype(equations)>{{grid, equations, state, part}, handover});
    });
  }
}

[[maybe_unused]] const bool is_added =
    assembly_scratch_doubles.add(this_model::model, scratch_needed) &&
    assemble_blocks.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::assemble_kernels
