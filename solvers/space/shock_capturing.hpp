#pragma once

#include "kernels/shock/sensors.hpp"
#include "solvers/space/shock_band.hpp"

namespace bowshock {

/// What one evaluation of the sensor reads and writes.
struct SensorFields {
  Field means;
  Field speeds;
  /// See JumpSensorInput.
  DeviceArray<int> is_awake;
};

/// Finds the speed of artificial viscosity, and gives the grid the lengths that go with it.
/// Members that sense are collective.
class ShockCapturing {
 public:
  explicit ShockCapturing(DeviceGrid& space);

  /// Takes the sensor's geometry from the mesh. The viscosity keeps its lengths.
  void measure_sides();
  /// Reads the problem's settings again.
  void configure();
  /// Keeps the default method's scale at this or above.
  void thicken(double least_scale);
  /// Multiplies the viscosity of either method, for the error estimate.
  void nudge(double factor);
  /// Extra viscosity everywhere, which spreads a shock over about this many cells. Not for LLAV.
  void set_blur(double cells) { blur_ = cells; }
  [[nodiscard]] SensorFields make_fields() const;

  /// LLAV's viscosity is no part of the residual's chain: it changes only through `refresh`.
  [[nodiscard]] bool is_lagged() const { return lagged_speeds_.data() != nullptr; }
  void refresh(const Field& field, double share);
  /// Takes the default sensor out of the chain too, until `release`. The speeds that are held move
  /// this share of the way to those of `field`.
  void hold(const Field& field, double share);
  void release() { is_held_ = false; }
  /// See Discretization::place_band.
  bool place_band(const Field& field, bool is_damped);

  /// The fields on the corners that one step of a steady solve leaves to the next.
  [[nodiscard]] std::vector<Field> lagged_fields() const;
  [[nodiscard]] ShockBand* band() { return band_ ? &*band_ : nullptr; }

  /// Returns the speeds.
  const double* sense(const double* state, const SensorFields& fields);
  /// Returns their slopes, at the state that `sense` has left in `sensed`.
  const double* sense_slope(const SensorFields& sensed, const double* direction,
                            const SensorFields& fields);

  /// (element, corner): speed times the shortest length, in scaled units.
  [[nodiscard]] std::vector<double> viscosities(const double* speeds) const;

 private:
  void measure_elements();
  [[nodiscard]] Field make_means() const;
  /// Fills `written_means` from `field`.
  JumpSensorInput input_for(const double* field, const double* means, double* written_means);
  /// Fills `direction` from `field` if there is one, and else `state`.
  const double* run_sensor(const double* field, const SensorFields& state,
                           const SensorFields* direction);

  DeviceGrid& space_;
  VertexAverage average_;
  Halo mean_halo_;
  const double* side_areas_ = nullptr;
  const double* thicknesses_ = nullptr;
  std::vector<double> shortest_lengths_;
  double blur_ = 0.0;
  double least_scale_ = 0.0;
  double nudge_ = 1.0;
  bool in_subsonic_gas_ = true;
  ModalRamp ramp_;
  Field zeros_;
  /// See Grid::corner_lengths.
  Field lengths_;
  std::optional<ShockBand> band_;
  Field band_means_;
  Field requested_speeds_;
  Field lagged_speeds_;
  bool is_held_ = false;
  SensorFields sensed_;
  Field held_speeds_;
};

}  // namespace bowshock
