#include "solvers/fitting/thin_layer.hpp"

#include "mesh/geometry.hpp"
#include "physics/flow_state.hpp"
#include "solvers/fitting/tuning.hpp"

namespace bowshock {

ThinLayer::ThinLayer(const GasSettings& gas, const ShockJump& jump, const FaceMetric& metric,
                     const Point& line, int dim, int degree) {
  const Point& normal = metric.normal;
  const auto along_shock = [&](const Point& vector) {
    return vector - dot(vector, normal) * normal;
  };
  const Freestream& ahead = jump.ahead();
  const Freestream behind = jump.behind(-1.0 * normal);
  const double sound_behind = sound_speed(gas, behind);
  // The floors keep a piece of shock that has gone astray under control.
  const double lean = std::max(dot(normalized(line), normal), 0.1);
  const double rise = std::max(behind.density / ahead.density - 1.0, 0.3);
  velocity = along_shock(behind.velocity);
  depth = lean * norm(line);
  gain = FitTuning::gain * lean * rise / norm(ahead.velocity);
  decay = FitTuning::decay * std::abs(dot(behind.velocity, normal)) / depth;

  // These are twice the rates at which the gas, and sound, pass the nodes.
  double passing = 0.0;
  double sounding = 0.0;
  for (int t = 0; t < dim - 1; ++t) {
    axes[t] = along_shock(metric.tangent_gradients[t]);
    passing += degree * std::abs(dot(velocity, axes[t]));
    sounding += degree * sound_behind * norm(axes[t]);
  }
  upwinding = FitTuning::upwinding / std::hypot(passing, FitTuning::upwinding_mach * sounding);
  const double cell_height = 2.0 / metric.thinness;
  step_rate = sound_behind / (FitTuning::time_share * cell_height);

  const double widest = FitTuning::widest_reach * depth;
  const double finest = FitTuning::finest_reach *
                        std::max(2.0 * (dim - 1) * sound_behind / sounding, cell_height / degree);
  const double ratio =
      std::max(std::pow(widest / finest, 1.0 / (means - 1)), FitTuning::least_reach_ratio);
  for (int mean = 0; mean < means; ++mean) reaches[mean] = widest / std::pow(ratio, mean);
  // Sound cannot spread a bulge upstream where the gas behind the shock is supersonic.
  const double subsonic = std::max(1.0 - std::pow(norm(behind.velocity) / sound_behind, 2), 0.01);
  sound = FitTuning::sound * sound_behind * std::sqrt(subsonic) * 2.0 / pi * std::log(ratio);
}

}  // namespace bowshock
