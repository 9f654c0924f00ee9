#pragma once

#include "kernels/contractions.hpp"

namespace bowshock {

/// One tile of a field at its solution points and then its flux points.
template <int Dim, int Variables>
struct CheckPoints {
  using Map = DefaultMapping;
  static constexpr int lanes = Map::lanes;

  const double* field;
  const double* faces;
  int points;
  int face_points;

  static BOWSHOCK_INLINE int scratch_size(const Shape& shape) {
    return 2 * Dim * Variables * shape.face_points() * lanes;
  }

  BOWSHOCK_INLINE CheckPoints(const Team& team, const Grid& grid, const double* tile,
                              double* scratch)
      : field(tile),
        faces(scratch),
        points(grid.shape.points()),
        face_points(grid.shape.face_points()) {
    extrapolate<Map, Dim>(team, *grid.line, Variables, Variables, false, field, scratch);
    team.team_barrier();
    if (grid.separate_flux_points) {
      transform<Map>(team, grid.shape.n, Dim - 1, grid.line->to_flux_points.entries,
                     2 * Dim * Variables, scratch);
    }
  }

  /// Calls visit(at), where at(check_points) gives the values of any such tile at one point.
  template <class Visit>
  BOWSHOCK_INLINE void for_each(int lane, const Visit& visit) const {
    for (int block = -1; block < 2 * Dim; ++block) {
      const int count = block < 0 ? points : face_points;
      for (int point = 0; point < count; ++point) {
        visit([&](const CheckPoints& of) {
          const double* from = block < 0 ? of.field : of.faces + block * Variables * count * lanes;
          return tabulate<Variables>(
              [&](int v) { return Map::load(from + (v * count + point) * lanes + lane); });
        });
      }
    }
  }
};

}  // namespace bowshock
