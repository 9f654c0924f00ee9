#include "core/discrete/local_damping.hpp"

#include "kernels/mapping.hpp"
#include "kernels/residual/residual.hpp"

namespace bowshock {
namespace {

/// A thread takes some rows of one variable of one element: on a CPU, a register's worth.
struct DampingKernel {
  static constexpr int rows = maps_lanes_to_threads ? 1 : LocalDamping::padding;

  Grid grid;
  const double* field;
  ResidualForm form;
  double* result;

  [[nodiscard]] constexpr int runs() const { return (grid.shape.points() + rows - 1) / rows; }

  BOWSHOCK_KERNEL void operator()(Offset index) const {
    const Shape& shape = grid.shape;
    const int points = shape.points();
    const int first_row = static_cast<int>(index) % runs() * rows;
    const int variable = static_cast<int>(index) / runs() % shape.variables;
    const Offset place = static_cast<int>(index) / runs() / shape.variables;
    const int element = grid.damped_elements[place];
    const double* column =
        grid.damping_matrices +
        (place * damped_kinds(shape.dim) + damped_kind(variable, shape.dim)) * points * points +
        first_row;
    const Offset first = shape.field_index(element, variable, 0);
    auto sums = zeros<double, rows>();
    for (int j = 0; j < points; ++j, column += points) {
      const double value = field[first + j * shape.lanes];
      BOWSHOCK_UNROLL
      for (int i = 0; i < rows; ++i) sums[i] += column[i] * value;
    }
    for (int i = 0, point = first_row; i < rows && point < points; ++i, ++point) {
      result[first + point * shape.lanes] +=
          form == ResidualForm::scaled
              ? grid.residual_scales[element] * sums[i]
              : -sums[i] / grid.masses[shape.tiled(element, points, point)];
    }
  }
};

}  // namespace

void add_local_damping(const Grid& grid, const double* field, ResidualForm form, double* result) {
  const DampingKernel kernel{grid, field, form, result};
  launch_each("bowshock::residual::local_damping",
              Offset{grid.damped_count} * grid.shape.variables * kernel.runs(), kernel);
}

}  // namespace bowshock
