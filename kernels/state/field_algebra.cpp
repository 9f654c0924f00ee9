#include "kernels/state/field_algebra.hpp"

#include <limits>

#include "kernels/mapping.hpp"

namespace bowshock {
namespace {

using Map = DefaultMapping;

struct WeightedSum {
  Grid grid;
  const double* base;
  double multiple;
  Weight weight;
  const double* factors;
  const double* change;
  double* result;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* /*scratch*/) const {
    const int points = grid.shape.points();
    Map::for_each(team, points, [&](int point, int lane) {
      const Offset element = Offset{tile} * Map::lanes + lane;
      const Map::Real scale = Map::load(grid.residual_scales + element);
      Map::Real factor = Map::load(factors + element);
      if (weight == Weight::inverse_element_factor) factor = 1.0 / factor;
      if (weight == Weight::damping) factor = 1.0 / larger(factor, Map::Real(1.0));
      if (weight == Weight::inertia) {
        factor = factor * scale *
                 Map::load(grid.masses + (Offset{tile} * points + point) * Map::lanes + lane);
      }
      factor = select(Map::Real(0.0) < scale, multiple * factor, Map::Real(0.0));
      for (int v = 0; v < grid.shape.variables; ++v) {
        const Offset place =
            ((Offset{tile} * grid.shape.variables + v) * points + point) * Map::lanes + lane;
        const Map::Real term = factor * Map::load(change + place);
        Map::store(result + place, base == nullptr ? term : Map::load(base + place) + term);
      }
    });
  }
};

template <int Count>
struct Combination {
  Vector<Term, Count> terms;
  double* result;

  BOWSHOCK_INLINE void operator()(Offset i) const {
    double sum = 0.0;
    BOWSHOCK_UNROLL
    for (int k = 0; k < Count; ++k) sum += terms[k].factor * terms[k].values[i];
    result[i] = sum;
  }
};

template <int Count = 1>
void launch_combination(const Field& result, std::initializer_list<Term> terms) {
  constexpr int most_terms = 5;
  if (terms.size() == Count) {
    Combination<Count> kernel{{}, result.data()};
    std::copy(terms.begin(), terms.end(), kernel.terms.entries);
    launch_each("bowshock::state::combine", static_cast<Offset>(result.size()), kernel);
  } else if constexpr (Count < most_terms) {
    launch_combination<Count + 1>(result, terms);
  } else {
    throw std::logic_error("combine takes one to five terms");
  }
}

}  // namespace

void combine(const Field& result, std::initializer_list<Term> terms) {
  launch_combination(result, terms);
}

void add_weighted(const Grid& grid, const double* base, double multiple, Weight weight,
                  const double* factors, const double* change, double* result) {
  launch_teams("bowshock::state::add_weighted", {0, grid.shape.tiles()}, 0,
               grid.shape.points() * Map::lanes,
               WeightedSum{grid, base, multiple, weight, factors, change, result});
}

void weigh_momentum(const Grid& grid, double factor, const double* values, double* result) {
  const int stride = grid.shape.points() * Map::lanes;
  const int variables = grid.shape.variables;
  const int dim = grid.shape.dim;
  launch_each(
      "bowshock::state::weigh_momentum", grid.shape.field_size(), KOKKOS_LAMBDA(Offset i) {
        const Offset variable = i / stride % variables;
        result[i] = variable >= 1 && variable <= dim ? factor * values[i] : values[i];
      });
}

double sum_of_squares(const Field& values) {
  const double* data = values.data();
  return launch_sum(
      "bowshock::state::norm", static_cast<Offset>(values.size()),
      KOKKOS_LAMBDA(Offset i, double& sum) { sum += data[i] * data[i]; });
}

double largest_magnitude(const Field& values) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const double* data = values.data();
  return launch_maximum(
      "bowshock::state::largest", static_cast<Offset>(values.size()),
      KOKKOS_LAMBDA(Offset i, double& largest) {
        const double size = magnitude(data[i]);
        largest = larger(largest, select(size < infinity, size, infinity));
      });
}

}  // namespace bowshock
