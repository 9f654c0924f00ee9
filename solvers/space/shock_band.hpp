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

  /// All that one damped placing leaves to the next: fields on the corners, and a number.
  [[nodiscard]] std::vector<Field> lagged_fields() const { return {depths_, last_change_}; }
  [[nodiscard]] double share() const { return share_; }
  /// Goes on from those, after the fields have been filled.
  void resume(double share);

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
