#pragma once

#include <mpi.h>

#include <functional>

#include "core/analysis/sampler.hpp"
#include "core/settings.hpp"

namespace bowshock {

using PointFunction = std::function<double(const Point& position, const Values& values)>;

/// Not divided by the volume.
struct Norms {
  double l1 = 0.0;
  double l2 = 0.0;
};

/// Integrals of a solution over all ranks: per unit depth in 2D, over the full revolution when
/// axisymmetric. The quadrature is finer than the solution's points. Every member is collective.
struct VolumeIntegrals {
  const Mesh& mesh;
  const Solution& solution;
  MPI_Comm comm;
  bool axisymmetric = false;

  [[nodiscard]] double of(const PointFunction& integrand) const;
  [[nodiscard]] Norms norms(const PointFunction& function) const;
  /// Of one variable's difference from `exact`.
  [[nodiscard]] Norms error(int variable, const std::function<double(const Point&)>& exact) const;
  /// Of (s_inf - s) / s_inf with s = p / rho^gamma: the error of a smooth inviscid flow.
  [[nodiscard]] Norms entropy_error(const GasSettings& gas, const Freestream& freestream) const;
};

}  // namespace bowshock
