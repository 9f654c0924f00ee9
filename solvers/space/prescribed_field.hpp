#pragma once

#include <vector>

#include "kernels/device.hpp"
#include "kernels/formulas/evaluate.hpp"
#include "physics/prescription.hpp"

namespace bowshock {

/// A tiled array on the device that holds a Prescription's values. No member is collective.
class PrescribedField {
 public:
  /// `positions` is (item, point), for whole tiles of elements or faces with `points` each.
  PrescribedField(Prescription prescription, const Shape& shape, int points,
                  std::vector<Point> positions, Field values);

  [[nodiscard]] const Prescription& prescription() const { return prescription_; }

  /// Waits for the device. Throws InputError, and changes nothing, if a value has a flaw.
  void evaluate_on_host(double time) const;

  /// Lets `evaluate` run on the device, unless a formula has no program.
  void move_to_device();
  /// See `evaluate_formulas`.
  void evaluate(double time, double ticket, FaultRecord fault) const;

 private:
  Prescription prescription_;
  Shape shape_;
  int points_;
  std::vector<Point> positions_;
  Field values_;

  DeviceArray<Instruction> code_;
  Field device_positions_;
  DeviceFormulas on_device_;
};

}  // namespace bowshock
