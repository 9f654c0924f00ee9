#include "verify/exact/riemann.hpp"

#include <cmath>

namespace bowshock::verify {
namespace {

TubeState mirrored(const TubeState& state) {
  return {state.density, -state.velocity, state.pressure};
}

}  // namespace

RiemannSolution::RiemannSolution(double gamma, const TubeState& left, const TubeState& right)
    : gamma_(gamma), left_(left), right_(right) {
  double low = 0.0;
  double high = 1e6 * (left.pressure + right.pressure);
  for (int halving = 0; halving < 100; ++halving) {
    star_pressure_ = 0.5 * (low + high);
    contact_speed_ = left.velocity - velocity_drop(left, star_pressure_);
    const bool is_too_low = contact_speed_ > right.velocity + velocity_drop(right, star_pressure_);
    (is_too_low ? low : high) = star_pressure_;
  }
}

double RiemannSolution::sound_speed(const TubeState& state) const {
  return std::sqrt(gamma_ * state.pressure / state.density);
}

double RiemannSolution::velocity_drop(const TubeState& outer, double pressure) const {
  if (pressure > outer.pressure) {
    const double mean = 0.5 * ((gamma_ + 1.0) * pressure + (gamma_ - 1.0) * outer.pressure);
    return (pressure - outer.pressure) / std::sqrt(outer.density * mean);
  }
  return 2.0 * sound_speed(outer) / (gamma_ - 1.0) *
         (std::pow(pressure / outer.pressure, (gamma_ - 1.0) / (2.0 * gamma_)) - 1.0);
}

TubeState RiemannSolution::left_side(const TubeState& outer, double contact, double speed) const {
  const double ratio = star_pressure_ / outer.pressure;
  if (ratio > 1.0) {
    const double limit = (gamma_ - 1.0) / (gamma_ + 1.0);
    const double density = outer.density * (ratio + limit) / (limit * ratio + 1.0);
    const double shock =
        (density * contact - outer.density * outer.velocity) / (density - outer.density);
    return speed < shock ? outer : TubeState{density, contact, star_pressure_};
  }

  const double sound = sound_speed(outer);
  const TubeState star{outer.density * std::pow(ratio, 1.0 / gamma_), contact, star_pressure_};
  if (speed < outer.velocity - sound) return outer;
  if (speed > contact - sound_speed(star)) return star;
  const double fan_sound =
      (2.0 * sound + (gamma_ - 1.0) * (outer.velocity - speed)) / (gamma_ + 1.0);
  const double thinning = std::pow(fan_sound / sound, 2.0 / (gamma_ - 1.0));
  return {outer.density * thinning, speed + fan_sound, outer.pressure * std::pow(thinning, gamma_)};
}

TubeState RiemannSolution::operator()(double speed) const {
  return speed < contact_speed_ ? left_side(left_, contact_speed_, speed)
                                : mirrored(left_side(mirrored(right_), -contact_speed_, -speed));
}

}  // namespace bowshock::verify
