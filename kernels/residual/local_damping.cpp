#include "core/discrete/local_damping.hpp"

#include "kernels/mapping.hpp"
#include "kernels/residual/residual.hpp"

namespace bowshock {

void add_local_damping(const Grid& grid, const double* field, ResidualForm form, double* result) {
  const Shape shape = grid.shape;
  const int* elements = grid.damped_elements;
  const double* matrices = grid.damping_matrices;
  const double* scales = grid.residual_scales;
  const double* masses = grid.masses;
  const int points = shape.points();
  launch_each(
      "bowshock::residual::local_damping", Offset{grid.damped_count} * shape.element_unknowns(),
      KOKKOS_LAMBDA(Offset index) {
        const Offset place = index / shape.element_unknowns();
        const int variable = static_cast<int>(index / points % shape.variables);
        const int point = static_cast<int>(index % points);
        const int element = elements[place];
        const double* row =
            matrices +
            ((place * damped_kinds(shape.dim) + damped_kind(variable, shape.dim)) * points +
             point) *
                points;
        const Offset first = shape.field_index(element, variable, 0);
        double sum = 0.0;
        for (int j = 0; j < points; ++j) sum += row[j] * field[first + j * shape.lanes];
        result[first + point * shape.lanes] +=
            form == ResidualForm::scaled ? scales[element] * sum
                                         : -sum / masses[shape.tiled(element, points, point)];
      });
}

}  // namespace bowshock
