#pragma once

#include "solvers/space/gaussian_filter.hpp"

namespace bowshock {

/// The band of artificial viscosity about strong shocks. Its edges follow the distance from the
/// shock and not the cells, since whatever ripples it ripples the heat flux behind. Collective.
class ShockBand {
 public:
  /// It keeps the grid's `depths`, which must outlive it, as must `space` and `average`.
  ShockBand(const DeviceGrid& space, VertexAverage& average, const ViscosityLengths& lengths,
            double* depths);

  /// Where `sense_strengths` writes.
  [[nodiscard]] double* strengths() const { return work_.data(); }
  [[nodiscard]] double* openings() const { return openings_.data(); }

  /// Moves the band to where those ask for it, or if `is_damped` only as far as will settle.
  void place(bool is_damped);

 private:
  /// `work_` holds the change that is asked for.
  double damped_share();

  const DeviceGrid& space_;
  VertexAverage& average_;
  GaussianFilter filter_;
  Field depths_;
  Field rooms_;
  Field work_;
  Field openings_;
  Field last_change_;
  double last_square_ = 0.0;
  double share_ = 1.0;
};

}  // namespace bowshock
