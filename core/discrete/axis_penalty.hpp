#pragma once

#include <vector>

#include "core/discrete/metrics.hpp"
#include "core/discrete/shape.hpp"

namespace bowshock {

/// A weak penalty on what smooth axisymmetric flow lacks on the axis: radial velocity, and radial
/// slopes of the rest. The equations are weighted by the radius, so nothing else holds a polynomial
/// there, and noise from a bow shock would grow into a spike of heat flux.
///
/// Solution points other than Gauss's alias the radial weight, which makes the highest radial mode
/// grow in time. So does a correction other than DG at P1. Then that mode is damped too.
///
/// It is linear, conservative, symmetric and local to each element with a side on the axis.
struct AxisPenalty {
  std::vector<int> elements;
  /// For each element of the rank, its place in `elements`, or -1.
  std::vector<int> places;
  /// (place, parity, row point, column point), added to the divergence. Parity 1 is for the radial
  /// momentum.
  std::vector<double> matrices;
  /// For each element of whole tiles, the fastest rate at which it makes a mode decay.
  std::vector<double> rates;

  AxisPenalty(const Shape& shape, const LineOperators& line, const Mesh& mesh,
              const Metrics& metrics, PointSet points);
};

constexpr int axis_parity(int variable) { return variable == 2 ? 1 : 0; }

}  // namespace bowshock
