#pragma once

#include "kernels/residual/face_kernel.hpp"

namespace bowshock {

/// A FaceKernel that keeps only the traces' values in scratch. Each point differentiates those
/// along the face and reads its outward slopes from the traces. It computes diffusion first and
/// convection afresh, so that registers never hold both.
template <class Equations, class Mode, bool OnBoundary>
struct LeanFaceKernel : FaceKernel<Equations, Mode, OnBoundary> {
  using Base = FaceKernel<Equations, Mode, OnBoundary>;
  using Map = typename Mode::Map;
  using Scalar = typename Mode::Scalar;
  using Base::dim;
  using Base::equations;
  using Base::flanks;
  using Base::grid;
  using Base::input;
  using Base::lanes;
  using Base::variables;
  using Values = Vector<Scalar, variables>;
  static constexpr int last_plane = Mode::planes - 1;
  static constexpr int points = power(Map::n, dim - 1);
  static constexpr int stride = points * lanes;
  static constexpr int size = variables * stride;
  /// Scratch starts with the state's gradient, which the flux and the common solution replace. The
  /// values of each flank and plane follow; a boundary's own state is its second flank.
  static constexpr int values_start = dim * size;
  static constexpr int scratch_doubles = values_start + 2 * Mode::planes * size;

  /// One thread's place.
  struct Point {
    int tile;
    int point;
    int lane;
    double* entries;

    [[nodiscard]] BOWSHOCK_INLINE int entry() const { return point * lanes + lane; }
  };

  static constexpr int start_of(int flank, int plane) {
    return values_start + (flank * Mode::planes + plane) * size;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* scratch) const {
    BOWSHOCK_UNROLL
    for (int part = 0; part < flanks * Mode::planes; ++part) {
      const int flank = part / Mode::planes;
      const int plane = part % Mode::planes;
      gather_flank<Map>(team, this->slots_of(tile, flank, plane, stride), points, variables,
                        Mode::plane(input.traces, plane), scratch + start_of(flank, plane));
    }
    const bool near_shock = this->is_near_shock(tile);
    team.team_barrier();

    Map::for_each(team, points, [&](int point, int lane) {
      const Point at{tile, point, lane, scratch + point * lanes + lane};
      if constexpr (OnBoundary) {
        solve_on_boundary(at, near_shock);
      } else {
        solve_between(at, near_shock);
      }
    });
    // Commons may overwrite the traces, whose slopes other threads are still reading.
    team.team_barrier();

    BOWSHOCK_UNROLL
    for (int flank = 0; flank < flanks; ++flank) {
      scatter_flank<Map>(team, this->slots_of(tile, flank, last_plane, stride), points,
                         shape_for<Map>(grid).components(), flank * variables, scratch,
                         input.commons);
    }
  }

  [[nodiscard]] BOWSHOCK_INLINE auto metric(const Point& at) const {
    return this->metric_at(at.tile, at.point, at.lane);
  }

  static BOWSHOCK_INLINE Values values(const Point& at, int flank) {
    return tabulate<variables>([&](int v) {
      return Mode::combine(
          [&](int plane) { return at.entries[start_of(flank, plane) + v * stride]; });
    });
  }

  /// The `interior_gradient` or the `inner_gradient` of one plane of one variable.
  [[nodiscard]] BOWSHOCK_INLINE Vector<double, dim> gradient_of(const Point& at, int plane,
                                                                int v) const {
    const auto value = [&](int flank) { return at.entries + start_of(flank, plane) + v * stride; };
    const auto slopes = [&](int flank) {
      const int slot = this->slots_of(at.tile, flank, plane, stride)[at.entry()];
      return tabulate<dim>([&](int d) {
        if (d == 0) return (Mode::plane(input.traces, plane) + slot)[(variables + v) * stride];
        const PointOnLine<Map> on(at.point, d - 1);
        return on.apply(grid.line->flux_point_derivative, on.start(value(flank)));
      });
    };
    if constexpr (OnBoundary) {
      return inner_gradient<dim>(slopes(0), metric(at));
    } else {
      return interior_gradient<dim>(*value(1) - *value(0), slopes, metric(at));
    }
  }

  /// Registers cannot hold a whole gradient of dual numbers, so its values lie in scratch.
  struct Gradient {
    double* values;
    Vector<Vector<double, dim>, variables> slopes;

    BOWSHOCK_INLINE Values operator[](int axis) const {
      Map::forget();
      return tabulate<variables>([&](int v) {
        return Mode::combine([&](int plane) {
          return plane == 0 ? values[axis * size + v * stride] : slopes[v][axis];
        });
      });
    }

    /// Replaces each derivative by change(axis, derivative).
    template <class Change>
    BOWSHOCK_INLINE void update(const Change& change) {
      BOWSHOCK_UNROLL
      for (int axis = 0; axis < dim; ++axis) {
        const Values changed = change(axis, (*this)[axis]);
        BOWSHOCK_UNROLL
        for (int v = 0; v < variables; ++v) {
          Mode::split(changed[v], [&](int plane, double part) {
            (plane == 0 ? values[axis * size + v * stride] : slopes[v][axis]) = part;
          });
        }
      }
      Map::forget();
    }
  };

  [[nodiscard]] BOWSHOCK_INLINE Gradient traced_gradient(const Point& at) const {
    BOWSHOCK_KEEP_ROLLED
    for (int v = 0; v < variables; ++v) {
      const auto gradient = gradient_of(at, 0, v);
      BOWSHOCK_UNROLL
      for (int axis = 0; axis < dim; ++axis) at.entries[axis * size + v * stride] = gradient[axis];
    }
    const Gradient gradient{
        at.entries, tabulate<variables>([&](int v) { return gradient_of(at, last_plane, v); })};
    Map::forget();
    return gradient;
  }

  /// `state()` and `medium()` are called afresh for each part.
  template <class State, class Medium>
  [[nodiscard]] BOWSHOCK_INLINE Values diffusion_at(const Point& at, bool smoothed,
                                                    const State& state, const Medium& medium,
                                                    const Gradient& gradient) const {
    auto flux = zeros<Scalar, variables>();
    if (smoothed) {
      const auto smoothing = this->smoothing_at(at.tile, at.point, at.lane, true);
      Map::forget();
      flux = smoothing_flux(equations, state(), gradient, metric(at), smoothing);
    }
    Map::forget();
    if (equations.physics.viscous)
      flux = flux + viscous_flux(equations, state(), medium(), gradient, metric(at));
    return flux;
  }

  /// The flux that scratch holds so far.
  static BOWSHOCK_INLINE Values stored_flux(const Point& at) {
    return tabulate<variables>(
        [&](int v) { return Mode::combine([&](int) { return at.entries[v * stride]; }); });
  }

  BOWSHOCK_INLINE void solve_between(const Point& at, bool near_shock) const {
    const auto common = [&] { return common_state(equations, values(at, 0), values(at, 1)); };
    auto diffusion = zeros<Scalar, variables>();
    if (equations.physics.viscous || near_shock) {
      const Gradient gradient = traced_gradient(at);
      const auto mean = common();
      const auto state = [&] { return mean; };
      diffusion = diffusion_at(at, near_shock, state, state, gradient);
    }
    Base::store(at.entries, stride, diffusion);
    Map::forget();
    Base::store(at.entries + size, stride, equations.conserved(common()));
    Map::forget();
    Equations brisk = equations;
    if (Mode::planes > 1) brisk.physics.slow_flow = {};
    const Values flux =
        brisk.common_flux(brisk.traced_state(values(at, 0)), brisk.traced_state(values(at, 1)),
                          unit_normal<Equations::dim>(metric(at)));
    Map::forget();
    Base::store(at.entries, stride,
                metric(at)(FaceComponent{dim}.area()) * (flux - stored_flux(at)));
  }

  BOWSHOCK_INLINE void solve_on_boundary(const Point& at, bool near_shock) const {
    const int rule = grid.boundary_rules[this->boundary_tile(at.tile)];
    const auto imposed = [&] { return this->imposed_at(at.tile, at.entry(), stride); };
    const auto inner = [&] { return equations.traced_state(values(at, 0)); };
    const auto outer = [&] { return equations.state(values(at, 1)); };
    const auto condition = [&] {
      return equations.boundary(rule, inner(), unit_normal<dim>(metric(at)), imposed());
    };
    const auto record = [&](BoundaryRecord what, const Values& recorded) {
      this->record(what, at.tile, at.entry(), stride, recorded);
    };

    const Values state = condition().state;
    record(recorded_state, state);
    BOWSHOCK_UNROLL
    for (int v = 0; v < variables; ++v) {
      Mode::split(state[v], [&](int plane, double part) {
        at.entries[start_of(1, plane) + v * stride] = part;
      });
    }
    Map::forget();

    const bool smoothed = near_shock && admits_smoothing(rule);
    auto diffusive = zeros<Scalar, variables>();
    if (equations.physics.viscous || smoothed) {
      Gradient gradient = traced_gradient(at);
      const Values jump = equations.linear_jump(inner(), outer());
      gradient.update([&](int axis, const Values& traced) {
        return traced + lifted<dim>(jump, metric(at))[axis];
      });
      diffusive = diffusion_at(at, smoothed, inner, outer, gradient);
      Map::forget();
      diffusive = -1.0 * equations.boundary_diffusion(rule, outer(), unit_normal<dim>(metric(at)),
                                                      imposed(), diffusive);
    }
    record(recorded_diffusive_flux, diffusive);
    Base::store(at.entries, stride, diffusive);
    Map::forget();
    Base::store(at.entries + size, stride,
                boundary_solution(equations, inner(), equations.linear_jump(inner(), outer())));
    Map::forget();
    const Values convective = condition().flux;
    Map::forget();
    const Values flux = convective + stored_flux(at);
    record(recorded_flux, flux);
    Base::store(at.entries, stride, metric(at)(FaceComponent{dim}.area()) * flux);
  }
};

/// Returns false if the grid has no lean kernel.
template <template <int> class Laws, template <class> class Mode, bool OnBoundary>
bool launch_lean_face_kernel(const std::string& label, const Grid& grid, const Tiles& faces,
                             const FaceInput& input, double* records = nullptr) {
  // The derivative of a slow stream's flux would not fit in the registers.
  if (!OnBoundary && Mode<DefaultMapping>::planes > 1 && grid.physics.slow_flow.acts())
    return false;
  bool launched = false;
  with_lean_order<Laws>(grid, [&](auto equations, auto n) {
    using Equations = decltype(equations);
    using Map =
        LeanMapping<Equations::dim, Equations::variables, n(), power(n(), Equations::dim - 1)>;
    using Kernel = LeanFaceKernel<Equations, Mode<Map>, OnBoundary>;
    if constexpr (fits_shared_memory(Kernel::scratch_doubles, Map::threads)) {
      launch_sized_teams<Map::threads, Kernel::scratch_doubles>(
          label, faces, Kernel{{grid, equations, input, records}});
      launched = true;
    }
  });
  return launched;
}

}  // namespace bowshock
