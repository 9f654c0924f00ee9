#pragma once

#include "core/simd/dual.hpp"
#include "core/simd/vector.hpp"

namespace bowshock {

/// Air's properties as quadratic B-splines in the logarithms of density and of energy per mass, in
/// SI units. They have continuous slopes, and stay constant beyond the table.
struct EquilibriumTable {
  enum Quantity {
    /// The logarithm of pressure over density and energy; an Entry holds the ratio itself.
    pressure,
    /// This and the square of the sound speed are over the energy.
    temperature,
    sound_squared,
    viscosity,
    /// Conductivity over viscosity, times the derivative of temperature by energy, or by the
    /// logarithm of density and over the energy.
    conduction_by_energy,
    conduction_by_density,
    /// The place of the true energy, where that of `cold_energy` times pressure over density is
    /// given. It is only a first guess.
    place_at_pressure,
    /// A node fills a line of the cache.
    width = 8
  };
  static constexpr double cold_energy = 2.5;
  template <class Scalar>
  using Row = Vector<Scalar, width>;

  // From 1e-10 to 1,000 kg/m³, and from 10 K to over 30,000 K.
  static constexpr int densities = 64;
  static constexpr int energies = 520;
  static constexpr double first_density = -23.5;
  static constexpr double first_energy = 8.85;
  static constexpr double density_step = 0.5;
  static constexpr double energy_step = 0.02;

  /// (density, energy, quantity).
  const double* values;

  template <class Scalar>
  struct Entry {
    Vector<Scalar, place_at_pressure> row;
    /// The spline's own derivatives of pressure: by energy per volume, and by density over the
    /// energy.
    Scalar pressure_per_energy;
    Scalar pressure_per_density;
  };

  template <class Scalar>
  [[gnu::pure]] BOWSHOCK_OUTLINED Entry<Scalar> at_energy(const Scalar& density,
                                                          const Scalar& energy) const {
    const Scalar x = within(place(density, first_density, density_step), densities);
    const Scalar y = within(place(energy, first_energy, energy_step), energies);
    const auto nodes = gather(value_of(x), value_of(y));
    return interpolate(nodes, Weights<Scalar>(x - 0.5 - nodes.x), y);
  }

  /// The same from pressure over density, whose logarithm is a parabola within each patch. So the
  /// two ways agree to round-off, and this one mostly reads a single patch too.
  template <class Scalar>
  [[gnu::pure]] BOWSHOCK_OUTLINED Entry<Scalar> at_pressure(const Scalar& density,
                                                            const Scalar& ratio) const {
    const Scalar x = within(place(density, first_density, density_step), densities);
    const Scalar target = place(ratio, first_energy, energy_step);
    Scalar y =
        within(guess(value_of(x), within(value_of(target) + cold_places, energies)), energies);
    for (int pass = 0;; ++pass) {
      const auto nodes = gather(value_of(x), value_of(y));
      const Weights<Scalar> across(x - 0.5 - nodes.x);
      const auto levels = tabulate<3>([&](int b) {
        const auto line = tabulate<3>([&](int a) { return nodes.rows[3 * a + b][pressure]; });
        return dot(across.values, line) * (1.0 / energy_step) + double(b);
      });
      const Scalar rise = levels[1] - levels[0];
      const Scalar bend = levels[2] - levels[1] - rise;
      const Scalar miss = target - nodes.y - 0.5 * (levels[0] + levels[1]);
      const Scalar slope = square_root(larger(rise * rise + 2.0 * bend * miss, 0.01 * rise * rise));
      y = within(nodes.y + 0.5 + 2.0 * miss / (rise + slope), energies);
      if (pass == 8 || !in_any_lane(0.501 < magnitude(value_of(y) - nodes.y - 1.0)))
        return interpolate(nodes, across, y);
    }
  }

 private:
  /// The logarithm of `cold_energy`, in steps.
  static constexpr double cold_places = 0.916290731874155 / energy_step;

  template <class Scalar>
  struct Weights {
    Vector<Scalar, 3> values;
    Vector<Scalar, 3> slopes;

    BOWSHOCK_INLINE explicit Weights(const Scalar& t)
        : values{0.5 * square(1.0 - t), 0.5 + t * (1.0 - t), 0.5 * t * t},
          slopes{t - 1.0, 1.0 - 2.0 * t, t} {}
  };

  /// The three by three about a place, from that of the first.
  template <class Real>
  struct Patch {
    Real x;
    Real y;
    Vector<Row<Real>, 9> rows;
  };

  /// Among the nodes.
  template <class Scalar>
  static BOWSHOCK_INLINE Scalar place(const Scalar& value, double first, double step) {
    return (logarithm(larger(value, Scalar(1e-300))) - first) * (1.0 / step);
  }

  /// Even what is not a number ends within the table.
  template <class Scalar>
  static BOWSHOCK_INLINE Scalar within(const Scalar& place, int length) {
    return smaller(larger(place, Scalar(1.0)), Scalar(length - 2.0));
  }

  template <class Scalar, class Real>
  static BOWSHOCK_ARITHMETIC Entry<Scalar> interpolate(const Patch<Real>& nodes,
                                                       const Weights<Scalar>& across,
                                                       const Scalar& y) {
    const Weights<Scalar> along(y - 0.5 - nodes.y);
    Entry<Scalar> entry;
    BOWSHOCK_UNROLL
    for (int q = 0; q < place_at_pressure; ++q) {
      const auto lines = [&](const auto& weights) {
        return tabulate<3>([&](int a) {
          return dot(weights, tabulate<3>([&](int b) { return nodes.rows[3 * a + b][q]; }));
        });
      };
      const auto level = lines(along.values);
      entry.row[q] = dot(across.values, level);
      if (q != pressure) continue;
      const Scalar ratio = entry.row[q] = exponential(entry.row[q]);
      const Scalar by_energy = dot(across.values, lines(along.slopes)) * (1.0 / energy_step);
      entry.pressure_per_energy = ratio * (1.0 + by_energy);
      entry.pressure_per_density =
          ratio * (dot(across.slopes, level) * (1.0 / density_step) - by_energy);
    }
    return entry;
  }

  /// Linear interpolation of `place_at_pressure`.
  template <class Real>
  [[nodiscard]] BOWSHOCK_ARITHMETIC Real guess(const Real& x, Real y) const {
    if constexpr (std::is_same_v<Real, double>) {
      const int i = static_cast<int>(x);
      const int j = static_cast<int>(y);
      const auto along = [&](int line) {
        const double* first = values + (line * energies + j) * width + place_at_pressure;
        return first[0] + (y - j) * (first[width] - first[0]);
      };
      return along(i) + (x - i) * (along(i + 1) - along(i));
    } else {
      BOWSHOCK_UNROLL
      for (int lane = 0; lane < Real::lanes; ++lane)
        y.lane[lane] = guess<double>(x.lane[lane], y.lane[lane]);
      return y;
    }
  }

  template <class Real>
  [[nodiscard]] BOWSHOCK_ARITHMETIC Patch<Real> gather(const Real& x, const Real& y) const {
    Patch<Real> patch;
    const auto corner = [&](double across, double along, auto& i, auto& j) {
      i = static_cast<int>(across - 0.5);
      j = static_cast<int>(along - 0.5);
      return values + static_cast<int>(i * energies + j) * width;
    };
    const auto offset = [](int node) { return (node / 3 * energies + node % 3) * width; };
    if constexpr (std::is_same_v<Real, double>) {
      const double* first = corner(x, y, patch.x, patch.y);
      patch.rows = tabulate<9>([&](int node) {
        return tabulate<width>([&](int q) { return first[offset(node) + q]; });
      });
    } else {
      Vector<double, Real::lanes> i;
      Vector<double, Real::lanes> j;
      const auto firsts = tabulate<Real::lanes>(
          [&](int lane) { return corner(x.lane[lane], y.lane[lane], i[lane], j[lane]); });
      patch.x = Real::load(i.entries);
      patch.y = Real::load(j.entries);
      BOWSHOCK_UNROLL
      for (int node = 0; node < 9; ++node) {
        BOWSHOCK_UNROLL
        for (int q = 0; q < width; q += Real::lanes)
          Real::transpose([&](int lane) { return Real::load(firsts[lane] + offset(node) + q); },
                          &patch.rows[node][q]);
      }
    }
    return patch;
  }
};

}  // namespace bowshock
