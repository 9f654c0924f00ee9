#include "kernels/state/admissibility.hpp"
#include "kernels/state/check_points.hpp"
#include "kernels/this_model.hpp"
#include "kernels/tiled_array.hpp"

namespace bowshock::limiter_kernels {
namespace {

using Map = DefaultMapping;
using Real = Map::Real;
constexpr int lanes = Map::lanes;

/// It checks the very values that the fluxes will see: the traced variables, at the solution points
/// and extrapolated to the flux points.
template <class Equations>
struct PositivityLimiter {
  static constexpr int dim = Equations::dim;
  static constexpr int variables = Equations::variables;
  using Values = Vector<Real, variables>;
  using Checks = CheckPoints<dim, variables>;
  /// A trace of internal energy is neither linear nor concave in the share that is kept, so a
  /// share is only an estimate. An element that still fails after this many is left with its mean.
  static constexpr int passes = 6;

  /// Where density nearly vanishes and momentum does not, the speed would be huge. So kinetic
  /// energy per mass stays within this multiple of the mean's total, which no shock or boundary
  /// layer reaches.
  static constexpr double most_kinetic = 8.0;

  Grid grid;
  Equations equations;
  double floor;
  TiledArray<Map, variables, double> field;
  double* faults;

  static Offset scratch_doubles(const Shape& shape) {
    return lanes + Offset{shape.element_unknowns()} * lanes + Checks::scratch_size(shape);
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* scratch) const {
    if constexpr (Equations::is_gas) {
      for (int pass = 0; pass <= passes; ++pass) {
        if (!limit(team, tile, pass == passes, scratch)) break;
      }
    } else {
      Map::for_each(team, 1, [&](int, int lane) { note_faults(tile, lane, mean_of(tile, lane)); });
    }
  }

  /// Returns whether any element of the tile was changed.
  BOWSHOCK_INLINE bool limit(const Team& team, int tile, bool is_last, double* scratch) const {
    double* shares = scratch;
    const TiledArray<Map, variables, double> traced{shares + lanes, 1, field.points};
    Map::for_each(team, field.points, [&](int point, int lane) {
      traced.store(0, point, lane, equations.to_trace(field.load(tile, point, lane)));
    });
    team.team_barrier();
    const Checks checks(team, grid, traced.entries,
                        traced.entries + variables * field.points * lanes);

    Map::for_each(team, 1, [&](int, int lane) {
      const Values mean = mean_of(tile, lane);
      note_faults(tile, lane, mean);
      Real share = share_of_gas(checks, lane, mean);
      if (is_last) share = select(share < 1.0, Real(0.0), share);
      if (in_any_lane(share < 1.0)) {
        for (int v = 0; v < variables; ++v)
          shrink(tile, lane, v, share, [&](int) { return mean[v]; });
      }
      if constexpr (Equations::reacts) {
        limit_species(checks, tile, lane, mean, share);
      } else {
        for (int k = 0; k < Equations::carried; ++k) {
          if (Equations::is_non_negative(k))
            limit_carried(checks, tile, lane, Equations::first_carried + k, mean, share);
        }
      }
      Map::store(shares + lane, share);
    });
    team.team_barrier();
    bool has_changed = false;
    for (int lane = 0; lane < lanes; ++lane) has_changed = has_changed || shares[lane] < 1.0;
    return has_changed;
  }

  [[nodiscard]] BOWSHOCK_INLINE Values mean_of(int tile, int lane) const {
    const int n = grid.shape.n;
    const auto masses = at_points<Map, 1>(grid.shape, grid.masses);
    auto sum = zeros<Real, variables>();
    Real volume(0.0);
    for (int row = 0, point = 0; row < grid.shape.face_points(); ++row) {
      const double row_weight = tensor_weight(grid.line->weights, n, dim - 1, row);
      for (int i = 0; i < n; ++i, ++point) {
        const Real weight =
            (row_weight * grid.line->weights[i]) * masses.load(tile, point, lane)[0];
        volume = volume + weight;
        sum = sum + weight * field.load(tile, point, lane);
      }
    }
    return (1.0 / volume) * sum;
  }

  BOWSHOCK_INLINE void note_faults(int tile, int lane, const Values& mean) const {
    double* place = faults + Offset{tile} * lanes + lane;
    Real fault = select(dot(mean, mean) < HUGE_VAL, Map::load(place), Real(1.0));
    if constexpr (Equations::is_gas) {
      const Real least = smaller(mean[0], equations.to_trace(mean)[Equations::energy]);
      fault = select(Real(0.0) < least, fault, Real(1.0));
    }
    Map::store(place, fault);
  }

  /// How much of the departure from `mean` may stay. Energies mean nothing until density is
  /// positive, so they wait for a later pass.
  [[nodiscard]] BOWSHOCK_INLINE Real share_of_gas(const Checks& checks, int lane,
                                                  const Values& mean) const {
    const Real mean_internal = equations.to_trace(mean)[Equations::energy];
    const Real allowed = double{most_kinetic} * mean[Equations::energy] / mean[0];
    // Like internal energy, this is concave in the conserved variables.
    const auto kinetic_margin = [&](const Values& values) {
      return allowed * values[0] - kinetic_energy(equations.gas_part(values));
    };
    Real density = mean[0];
    Real internal = mean_internal;
    Real margin = kinetic_margin(mean);
    checks.for_each(lane, [&](auto at) {
      const Values values = at(checks);
      density = smaller(density, values[0]);
      internal = smaller(internal, values[Equations::energy]);
      margin = smaller(margin, kinetic_margin(values));
    });
    const Real share = kept_share(mean[0], density);
    return select(
        share < 1.0, share,
        smaller(kept_share(mean_internal, internal), kept_share(kinetic_margin(mean), margin)));
  }

  /// It aims a little above the floor, so that the next pass finds nothing to do.
  [[nodiscard]] BOWSHOCK_INLINE Real kept_share(const Real& mean, const Real& lowest) const {
    return select(lowest < (0.9 * floor) * mean, (1.0 - floor) * mean / (mean - lowest), Real(1.0));
  }

  /// Draws amount `v` towards the mean fraction of the density, which leaves the gas alone.
  /// Elements whose gas has just been changed wait for the next pass.
  BOWSHOCK_INLINE void limit_carried(const Checks& checks, int tile, int lane, int v,
                                     const Values& mean, const Real& gas_share) const {
    const Real fraction = mean[v] / mean[0];
    Real share(1.0);
    checks.for_each(lane, [&](auto at) {
      const Values values = at(checks);
      const Real level = larger(fraction, Real(0.0)) * values[0];
      share = smaller(share, select(values[v] < 0.0, level / (level - values[v]), Real(1.0)));
    });
    share = select(gas_share < 1.0, Real(1.0), share);
    if (!in_any_lane(share < 1.0)) return;
    shrink(tile, lane, v, share,
           [&](int point) { return fraction * Map::load(field.at(tile, 0, point, lane)); });
  }

  /// The same for all species by one share, which keeps a uniform blend of elements as it is. It
  /// allows what a steady solution undershoots, or every trace would flatten all the others. That
  /// does no harm, since reactions count it as absent; nor does vibration need a bound.
  BOWSHOCK_INLINE void limit_species(const Checks& checks, int tile, int lane, const Values& mean,
                                     const Real& gas_share) const {
    constexpr int first = Equations::first_carried;
    constexpr double slack = 0.05;
    const auto fractions = (1.0 / mean[0]) * Equations::species_of(mean);
    Real share(1.0);
    checks.for_each(lane, [&](auto at) {
      const Values values = at(checks);
      const auto species = Equations::species_of(values);
      for (int s = 0; s <= Equations::shares; ++s) {
        const Real level = (larger(fractions[s], Real(0.0)) + slack) * values[0];
        const Real own = species[s] + slack * values[0];
        share = smaller(share, select(own < 0.0, level / (level - own), Real(1.0)));
      }
    });
    share = select(gas_share < 1.0, Real(1.0), share);
    if (!in_any_lane(share < 1.0)) return;
    for (int v = first; v < first + Equations::shares; ++v) {
      shrink(tile, lane, v, share, [&](int point) {
        return mean[v] / mean[0] * Map::load(field.at(tile, 0, point, lane));
      });
    }
  }

  /// Keeps `share` of variable `v`'s departure from target(point).
  template <class Target>
  BOWSHOCK_INLINE void shrink(int tile, int lane, int v, const Real& share,
                              const Target& target) const {
    for (int point = 0; point < field.points; ++point) {
      double* place = field.at(tile, v, point, lane);
      const Real value = Map::load(place);
      Map::store(place,
                 select(share < 1.0, target(point) + share * (value - target(point)), value));
    }
  }
};

void launch(const Grid& grid, double floor, double* field, double* faults) {
  const Shape& shape = grid.shape;
  with_equations<this_model::Equations>(grid, [&](auto equations) {
    using Kernel = PositivityLimiter<decltype(equations)>;
    launch_teams(
        "bowshock::state::limit", {0, shape.tiles()}, Kernel::scratch_doubles(shape),
        shape.points() * lanes,
        Kernel{grid, equations, floor, at_points<Map, Kernel::variables>(shape, field), faults});
  });
}

[[maybe_unused]] const bool is_added = limit_to_positive.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::limiter_kernels
