#include "kernels/state/boosts.hpp"

#include "kernels/mapping.hpp"

namespace bowshock {

void adjust_boosts(const Grid& grid, const BoostRule& rule, const double* sizes, double* boosts) {
  const BoostRule own = rule;
  launch_each(
      "bowshock::state::adjust_boosts", grid.shape.elements, KOKKOS_LAMBDA(Offset element) {
        const double earned = larger(own.aim / larger(sizes[element], own.aim / own.rise), own.cut);
        boosts[element] = larger(smaller(earned * boosts[element], own.most), 1.0);
      });
}

void level_boosts(const Grid& grid, double ratio, const double* boosts, double* result) {
  const Grid own = grid;
  launch_each(
      "bowshock::state::level_boosts", grid.shape.elements, KOKKOS_LAMBDA(Offset element) {
        double boost = boosts[element];
        for (int side = 0; side < own.shape.sides(); ++side) {
          const SideRecord& record = own.side(static_cast<int>(element), side);
          if (!record.is_boundary() && record.neighbor < own.shape.elements)
            boost = smaller(boost, ratio * boosts[record.neighbor]);
        }
        result[element] = boost;
      });
}

void divide_by_boosts(const Grid& grid, const double* boosts, double* values) {
  launch_each(
      "bowshock::state::divide_by_boosts", grid.shape.elements,
      KOKKOS_LAMBDA(Offset element) { values[element] /= boosts[element]; });
}

}  // namespace bowshock
