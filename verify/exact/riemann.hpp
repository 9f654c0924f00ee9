#pragma once

namespace bowshock::verify {

struct TubeState {
  double density = 0.0;
  double velocity = 0.0;
  double pressure = 0.0;
};

/// The exact solution of a Riemann problem without vacuum (Toro 2009, chapter 4).
class RiemannSolution {
 public:
  RiemannSolution(double gamma, const TubeState& left, const TubeState& right);

  /// On the ray x / t = `speed`.
  [[nodiscard]] TubeState operator()(double speed) const;

 private:
  [[nodiscard]] double sound_speed(const TubeState& state) const;
  /// The velocity lost across the wave that takes `outer` to `pressure`.
  [[nodiscard]] double velocity_drop(const TubeState& outer, double pressure) const;
  /// Left of the contact. The right side is its mirror image.
  [[nodiscard]] TubeState left_side(const TubeState& outer, double contact, double speed) const;

  double gamma_;
  TubeState left_;
  TubeState right_;
  double star_pressure_ = 0.0;
  double contact_speed_ = 0.0;
};

}  // namespace bowshock::verify
