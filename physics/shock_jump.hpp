#pragma once

#include "core/settings.hpp"

namespace bowshock {

/// The Rankine-Hugoniot conditions of a shock at rest in a stream, for any model of a gas. What the
/// gas carries is frozen across it.
class ShockJump {
 public:
  /// `gas` must outlive it.
  ShockJump(const GasSettings& gas, const Freestream& stream);

  /// With its vibrational temperature spelt out, if the gas has one.
  [[nodiscard]] const Freestream& ahead() const { return stream_; }
  /// `normal` has unit length and points downstream. Where the stream crosses slower than sound
  /// there is no jump.
  [[nodiscard]] Freestream behind(const Point& normal) const;

 private:
  [[nodiscard]] double enthalpy_at(double density, double pressure) const;

  const GasSettings& gas_;
  Freestream stream_;
  double enthalpy_;
};

}  // namespace bowshock
