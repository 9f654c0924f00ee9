#include "kernels/state/means.hpp"

#include "kernels/contractions.hpp"
#include "kernels/dispatch.hpp"

namespace bowshock {
namespace {

using Map = DefaultMapping;

template <int Dim>
struct Restriction {
  Grid grid;
  const double* field;
  double* means;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* /*scratch*/) const {
    const Offset first = Offset{tile} * grid.shape.variables * Map::lanes;
    average<Map, Dim>(team, *grid.line, grid.shape.variables, field + first * grid.shape.points(),
                      means + first);
  }
};

struct Prolongation {
  Shape shape;
  const double* means;
  double* field;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* /*scratch*/) const {
    for (Offset row = Offset{tile} * shape.variables; row < Offset{tile + 1} * shape.variables;
         ++row) {
      Map::for_each(team, shape.points(), [&](int point, int lane) {
        Map::store(field + (row * shape.points() + point) * Map::lanes + lane,
                   Map::load(means + row * Map::lanes + lane));
      });
    }
  }
};

}  // namespace

void restrict_to_means(const Grid& grid, const double* field, double* means) {
  with_dim(grid, [&](auto dim) {
    launch_teams("bowshock::coarse::restrict", 0, grid.shape.tiles(), 0,
                 grid.shape.variables * Map::lanes,
                 Restriction<decltype(dim)::value>{grid, field, means});
  });
}

void prolong_means(const Grid& grid, const double* means, double* field) {
  launch_teams("bowshock::coarse::prolong", 0, grid.shape.tiles(), 0,
               grid.shape.points() * Map::lanes, Prolongation{grid.shape, means, field});
}

}  // namespace bowshock
