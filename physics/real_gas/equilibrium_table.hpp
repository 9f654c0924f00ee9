#pragma once

#include "core/simd/dual.hpp"
#include "core/simd/vector.hpp"

namespace bowshock {

/// Air's properties as quadratic B-splines in the logarithms of density and of energy per mass, in
/// SI units. They have continuous slopes, and stay constant beyond the table.
struct EquilibriumTable {
  enum Quantity {
    /// Pressure over density, temperature and the square of the sound speed, each over the energy.
    pressure,
    temperature,
    sound_squared,
    viscosity,
    /// Conductivity over viscosity, times the derivative of temperature by energy, or by the
    /// logarithm of density and over the energy.
    conduction_by_energy,
    conduction_by_density,
    /// Where the energy's place is taken by `cold_energy` times pressure over density, the true
    /// energy over that. It is only a first guess.
    energy_at_pressure,
    count,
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
    Row<Scalar> row;
    /// The spline's own derivatives of pressure: by energy per volume, and by density over the
    /// energy.
    Scalar pressure_per_energy;
    Scalar pressure_per_density;
  };

  template <class Scalar>
  BOWSHOCK_OUTLINED Entry<Scalar> operator()(const Scalar& density, const Scalar& energy) const {
    const Scalar x = place(density, first_density, density_step, densities);
    const Scalar y = place(energy, first_energy, energy_step, energies);
    const auto nodes = gather(value_of(x), value_of(y));
    const Weights<Scalar> across(x - 0.5 - nodes.x);
    const Weights<Scalar> along(y - 0.5 - nodes.y);
    Entry<Scalar> entry;
    BOWSHOCK_UNROLL
    for (int q = 0; q < count; ++q) {
      const auto lines = [&](const auto& weights) {
        return tabulate<3>([&](int a) {
          return dot(weights, tabulate<3>([&](int b) { return nodes.rows[3 * a + b][q]; }));
        });
      };
      const auto level = lines(along.values);
      entry.row[q] = dot(across.values, level);
      if (q != pressure) continue;
      const Scalar by_energy = dot(across.values, lines(along.slopes)) * (1.0 / energy_step);
      entry.pressure_per_energy = entry.row[q] + by_energy;
      entry.pressure_per_density = dot(across.slopes, level) * (1.0 / density_step) - by_energy;
    }
    return entry;
  }

 private:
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

  /// Among the nodes. It is within the table even for what is not a number.
  template <class Scalar>
  static BOWSHOCK_INLINE Scalar place(const Scalar& value, double first, double step, int length) {
    const Scalar exact = (logarithm(larger(value, Scalar(1e-300))) - first) * (1.0 / step);
    return smaller(larger(exact, Scalar(1.0)), Scalar(length - 2.0));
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
