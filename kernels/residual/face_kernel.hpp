#pragma once

#include "kernels/contractions.hpp"
#include "kernels/dispatch.hpp"
#include "kernels/point_fluxes.hpp"
#include "kernels/residual/common_case.hpp"
#include "kernels/residual/residual.hpp"

namespace bowshock {

/// Copies `components` of one flank's traces into a tile of (component, face point, lane).
template <class Map>
BOWSHOCK_STAGE void gather_flank(const Team& team, const int* __restrict__ slots, int face_points,
                                 int components, const double* __restrict__ traces,
                                 double* __restrict__ to) {
  const int stride = face_points * Map::lanes;
  Map::for_each(team, face_points, [&](int point, int lane) {
    const int place = point * Map::lanes + lane;
    Map::with_places(slots + place, [&](const auto& places) {
      for (int c = 0; c < components; ++c) {
        Map::store(to + c * stride + place, places.gather(traces + c * stride));
      }
    });
  });
}

/// The reverse, with the first `negated` components changing sign.
template <class Map>
BOWSHOCK_STAGE void scatter_flank(const Team& team, const int* __restrict__ slots, int face_points,
                                  int components, int negated, const double* __restrict__ from,
                                  double* __restrict__ commons) {
  const int stride = face_points * Map::lanes;
  Map::for_each(team, face_points, [&](int point, int lane) {
    const int place = point * Map::lanes + lane;
    Map::with_places(slots + place, [&](const auto& places) {
      int c = 0;
      for (; c < negated; ++c)
        places.scatter(commons + c * stride, -Map::load(from + c * stride + place));
      for (; c < components; ++c)
        places.scatter(commons + c * stride, Map::load(from + c * stride + place));
    });
  });
}

/// The common flux and solution on a tile of faces: between two elements, or on a boundary.
template <class Equations, class Mode, bool OnBoundary>
struct FaceKernel {
  using Map = typename Mode::Map;
  using Real = typename Mode::Real;
  using Scalar = typename Mode::Scalar;
  static constexpr int dim = Equations::dim;
  static constexpr int variables = Equations::variables;
  static constexpr int lanes = Map::lanes;
  static constexpr int flanks = OnBoundary ? 1 : 2;
  static constexpr int corners = 1 << (dim - 1);

  Grid grid;
  Equations equations;
  FaceInput input;
  double* records;

  /// Scratch holds, for each flank and plane, the values and then their `Derivatives`.
  [[nodiscard]] BOWSHOCK_INLINE int flank_size() const {
    return (1 + dim) * variables * grid.shape.face_points() * lanes;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* scratch) const {
    const Shape& shape = grid.shape;
    const int face_points = shape.face_points();
    const int stride = face_points * lanes;
    const auto slots = [&](int flank, int plane) { return slots_of(tile, flank, plane, stride); };
    const bool near_shock = is_near_shock(tile);
    const bool needs_slopes = equations.physics.viscous || near_shock;
    const int gathered = needs_slopes ? 2 * variables : variables;

    // Every gather waits for its slots, so ask for those of a later tile.
    for (int plane = 0; plane < Mode::planes; ++plane) {
      constexpr int line = 64 / sizeof(int);
      for (int i = 0; i < 2 * stride; i += line)
        Map::prefetch(slots_of(tile + 2, 0, plane, stride) + i);
    }
    for (int part = 0; part < flanks * Mode::planes; ++part) {
      gather_flank<Map>(team, slots(part / Mode::planes, part % Mode::planes), face_points,
                        gathered, Mode::plane(input.traces, part % Mode::planes),
                        scratch + part * flank_size());
    }
    team.team_barrier();
    for (int part = 0; part < flanks * Mode::planes; ++part) {
      double* values = scratch + part * flank_size();
      if (grid.separate_flux_points) {
        transform<Map>(team, shape.n, dim - 1, grid.line->to_flux_points.entries, gathered, values);
      }
      if (needs_slopes) {
        differentiate_on_face<Map, dim - 1>(team, *grid.line, variables, values,
                                            values + 2 * variables * stride);
      }
    }
    team.team_barrier();

    const auto solve_points = [&](const Equations& laws, bool smoothed, auto n) {
      const int points = power(n, dim - 1);
      Map::for_each(team, points, [&](int point, int lane) {
        // The state's traces come from memory, so ask for the next tile's.
        for (int flank = 0; flank < flanks && Mode::planes > 1 && !maps_lanes_to_threads; ++flank) {
          const int next = slots(2 + flank, 0)[point * lanes + lanes - 1];
          for (int c = 0; c < gathered; ++c)
            Map::prefetch(input.traces.value + next + c * points * lanes);
        }
        solve_point(laws, points * lanes, tile, point, lane, smoothed,
                    scratch + point * lanes + lane);
      });
    };
    if constexpr (OnBoundary) {
      solve_points(equations, near_shock, shape.n);
    } else {
      favor_common_case<Map>(equations, near_shock, shape.n, solve_points);
    }
    team.team_barrier();

    if (grid.separate_flux_points) {
      transform<Map>(team, shape.n, dim - 1, grid.line->from_flux_points.entries,
                     shape.components(), scratch);
    }
    for (int flank = 0; flank < flanks; ++flank) {
      scatter_flank<Map>(team, slots(flank, Mode::planes - 1), face_points, shape.components(),
                         flank * variables, scratch, input.commons);
    }
  }

  [[nodiscard]] BOWSHOCK_INLINE const int* slots_of(int tile, int flank, int plane,
                                                    int stride) const {
    return (plane + 1 < Mode::planes ? grid.slots : input.rooms.slots) +
           (Offset{tile} * 2 + flank) * stride;
  }

  [[nodiscard]] BOWSHOCK_INLINE TiledMetric<Map> metric_at(int tile, int point, int lane) const {
    const GeometryPlace place = grid.face_places[tile];
    return {grid.face_metrics + place.start + point * place.point_stride + lane};
  }

  [[nodiscard]] BOWSHOCK_INLINE Smoothing<Scalar, Real, dim> smoothing_at(int tile, int point,
                                                                          int lane,
                                                                          bool near_shock) const {
    const int* corner_places = grid.corner_slots + Offset{tile} * corners * lanes + lane;
    return interpolate_smoothing<Scalar, Real, dim, corners>(
        grid, near_shock, grid.face_corner_weights + point * corners,
        [&](int c) {
          return Mode::combine([&](int plane) {
            return typename Map::Places(corner_places + c * lanes)
                .gather(Mode::plane(input.speeds, plane));
          });
        },
        [&](int k, int c) {
          return typename Map::Places(corner_places + c * lanes)
              .gather(grid.corner_lengths + k * grid.corner_count());
        });
  }

  [[nodiscard]] BOWSHOCK_INLINE Offset boundary_tile(int tile) const {
    return tile - grid.first_boundary_face / lanes;
  }

  /// Loads a slot only when a condition asks for it.
  struct Imposed {
    const double* first;
    int stride;

    BOWSHOCK_INLINE Real operator()(int slot) const { return Map::load(first + slot * stride); }
  };

  [[nodiscard]] BOWSHOCK_INLINE Imposed imposed_at(int tile, int entry, int stride) const {
    constexpr int slots = ImposedSlots::count(Equations::carried);
    return {grid.imposed + boundary_tile(tile) * slots * stride + entry, stride};
  }

  static BOWSHOCK_INLINE void store(double* to, int stride,
                                    const Vector<Scalar, variables>& values) {
    BOWSHOCK_UNROLL
    for (int v = 0; v < variables; ++v) Map::store(to + v * stride, Mode::result(values[v]));
  }

  BOWSHOCK_INLINE void record(BoundaryRecord what, int tile, int entry, int stride,
                              const Vector<Scalar, variables>& values) const {
    if (Mode::planes > 1 || records == nullptr) return;
    store(records + (boundary_tile(tile) * record_count + what) * variables * stride + entry,
          stride, values);
  }

  /// The same for the whole team.
  [[nodiscard]] BOWSHOCK_INLINE bool is_near_shock(int tile) const {
    if (input.speeds.value == nullptr) return false;
    const int* places = grid.corner_slots + Offset{tile} * corners * lanes;
    double total = 0.0;
    for (int i = 0; i < corners * lanes; ++i) total += input.speeds.value[places[i]];
    return total > 0.0;
  }

  /// Replaces the point's first entries in scratch by the flux and the common solution.
  BOWSHOCK_INLINE void solve_point(const Equations& laws, int stride, int tile, int point, int lane,
                                   bool near_shock, double* entries) const {
    const auto metric = metric_at(tile, point, lane);
    const auto load = [&](int flank, int group) {
      return tabulate<variables>([&](int v) {
        return Mode::combine([&](int plane) {
          return Map::load(entries +
                           (((flank * Mode::planes + plane) * (1 + dim) + group) * variables + v) *
                               stride);
        });
      });
    };
    const auto slopes = [&](int flank) {
      return tabulate<dim>([&](int d) { return load(flank, 1 + d); });
    };

    const auto smoothing = smoothing_at(tile, point, lane, near_shock);

    FaceFlux<Scalar, variables> result;
    if constexpr (OnBoundary) {
      const int entry = point * lanes + lane;
      result = boundary_flux(laws, grid.boundary_rules[boundary_tile(tile)], load(0, 0),
                             imposed_at(tile, entry, stride), slopes, metric, smoothing);
      record(recorded_flux, tile, entry, stride, result.flux);
      record(recorded_diffusive_flux, tile, entry, stride, result.diffusive);
      record(recorded_state, tile, entry, stride, result.boundary_state);
    } else {
      result = interior_flux(laws, load(0, 0), load(1, 0), slopes, metric, smoothing);
    }
    store(entries, stride, metric(FaceComponent{dim}.area()) * result.flux);
    store(entries + variables * stride, stride, result.state);
  }
};

template <template <int> class Laws, class Mode, bool OnBoundary>
void launch_face_kernel(const std::string& label, const Grid& grid, const Tiles& faces,
                        const FaceInput& input, double* records = nullptr) {
  const Shape& shape = grid.shape;
  with_equations<Laws>(grid, [&](auto equations) {
    using Kernel = FaceKernel<decltype(equations), Mode, OnBoundary>;
    const Kernel kernel{grid, equations, input, records};
    launch_teams(label, faces, Kernel::flanks * Mode::planes * kernel.flank_size(),
                 shape.face_points() * shape.lanes, kernel);
  });
}

}  // namespace bowshock
