#pragma once

#include <array>
#include <functional>
#include <vector>

#include "core/analysis/element_values.hpp"
#include "mesh/element_map.hpp"

namespace bowshock {

struct Sample {
  MapPoint map;
  Values values;
};

/// The grid of one point.
inline std::array<std::vector<double>, 3> grid_of(const Point& coordinates) {
  return {{{coordinates[0]}, {coordinates[1]}, {coordinates[2]}}};
}

/// Evaluates a solution and its geometry on one tensor grid of reference coordinates.
class Sampler {
 public:
  Sampler(const Mesh& mesh, const Solution& solution,
          const std::array<std::vector<double>, 3>& coordinates);
  Sampler(const Mesh& mesh, const Solution& solution, const std::vector<double>& coordinates)
      : Sampler(mesh, solution, {coordinates, coordinates, coordinates}) {}

  /// The first direction runs fastest.
  [[nodiscard]] std::vector<Sample> operator()(int element) const;

 private:
  int dim_;
  const Solution& solution_;
  ElementMap map_;
  std::array<Matrix, 3> interpolation_;
};

/// The solution that equals `field` at its own points.
Solution interpolate(const Mesh& mesh, int order, int variables,
                     const std::function<Values(const Point&)>& field);

}  // namespace bowshock
