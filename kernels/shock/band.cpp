#include "kernels/shock/band.hpp"

#include "kernels/dispatch.hpp"
#include "kernels/shock/tuning.hpp"

namespace bowshock {
namespace {

template <class Map, int Corners>
struct Recurrence {
  RecurrenceTerm term;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* /*scratch*/) const {
    Map::for_each(team, Corners, [&](int corner, int lane) {
      const Offset first = Offset{tile} * Corners * Map::lanes + lane;
      const Offset own = first + corner * Map::lanes;
      const double* row = term.matrices + (own - lane) * Corners + lane;
      typename Map::Real product(0.0);
      for (int k = 0; k < Corners; ++k) {
        product = product + Map::load(row + k * Map::lanes) *
                                Map::load(term.previous + first + k * Map::lanes);
      }
      Map::store(term.result + own, term.source_factor * Map::load(term.source + own) +
                                        term.matrix_factor * product -
                                        Map::load(term.result + own));
    });
  }
};

}  // namespace

void advance_recurrence(const Grid& grid, const RecurrenceTerm& term) {
  with_mapping(grid, [&](auto map) {
    with_dim(grid, [&](auto dim) {
      constexpr int corners = 1 << decltype(dim)::value;
      launch_teams("bowshock::shock::diffuse", {0, grid.shape.tiles()}, 0,
                   corners * grid.shape.lanes, Recurrence<decltype(map), corners>{term});
    });
  });
}

void scale_corners(const Grid& grid, const double* factors, double* corners) {
  launch_each(
      "bowshock::shock::scale", grid.corner_count(),
      KOKKOS_LAMBDA(Offset i) { corners[i] *= factors[i]; });
}

void depth_from_bell(const Grid& grid, const double* bell, const double* rooms, double* depth) {
  launch_each(
      "bowshock::shock::depth", grid.corner_count(), KOKKOS_LAMBDA(Offset i) {
        // The bell of a unit strength has a height of one over its width and the root of two pi.
        constexpr double factor = 2.5066283 * ShockTuning::bell_width / ShockTuning::bell_ceiling;
        constexpr double fade = ShockTuning::band_reach - ShockTuning::whole_band;
        const double height = smaller(larger(factor * bell[i], 1e-9), 1.0);
        const double distance = ::sqrt(-2.0 * ::log(height));
        const double own = (ShockTuning::band_reach - distance) / fade;
        // The lesser of the two, with a rounded corner.
        const double overlap = larger(1.0 - ::fabs(own - rooms[i]), 0.0);
        depth[i] = larger(band_edge + smaller(own, rooms[i]) - 0.25 * overlap * overlap, 0.0);
      });
}

}  // namespace bowshock
