#pragma once

#include <cmath>
#include <random>

#include "driver/run.hpp"
#include "verify/trial.hpp"

// Steady flows drawn at random, each with only what a user would give.

namespace bowshock::verify {

/// The standard fixes an engine's numbers but not a distribution's, so this makes its own.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * std::ldexp(engine_(), -32);
  }
  /// Even in the logarithm.
  double scale(double low, double high) { return low * std::pow(high / low, between(0.0, 1.0)); }
  int whole(int low, int high) { return static_cast<int>(between(low, high + 1)); }
  bool chance(double share) { return between(0.0, 1.0) < share; }

 private:
  std::mt19937 engine_;
};

struct RandomFlow {
  std::string description;
  Setup setup;
  /// A result over its value in theory; absent where no theory holds to 5%.
  std::function<double(const RunResult&, const Problem&)> ratio_to_theory = {};
  /// It was given no fault on purpose, so it should draw no warning.
  bool is_sound = true;
};

/// Nozzles, ducts with a back pressure, inlets, and shocks on boundary layers, by `number`.
RandomFlow internal_flow(int number, Dice& dice);
/// Plates, cylinders and bumps below the speed of sound; blunt and sharp bodies above it.
RandomFlow external_flow(int number, Dice& dice);
/// A viscous nozzle whose laminar layer separates, which `internal_flow` never draws. It has this
/// share of their Reynolds numbers.
RandomFlow overexpanded_nozzle(Dice& dice, double reynolds_share);

/// For the flows' own use: a plate from x = 0 to 1 under a box of this height, with the boundaries
/// inflow, top, outflow, symmetry and wall.
Mesh plate_mesh(int along, int normal, double height, double wall_cell);
/// The gas at one point of a result.
FlowState flow_at(const RunResult& result, const Problem& problem, const Point& position);

}  // namespace bowshock::verify
