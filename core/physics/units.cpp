#include "core/physics/units.hpp"

#include <algorithm>

namespace bowshock {
namespace {

double freestream_sound(const Settings& settings) {
  return std::sqrt(settings.gas.gamma * settings.freestream.pressure / settings.freestream.density);
}

}  // namespace

Units::Units(const Settings& settings) {
  if (is_scalar(settings)) return;
  density = settings.freestream.density;
  speed = std::max(norm(settings.freestream.velocity), freestream_sound(settings));
  temperature = speed * speed / settings.gas.gas_constant;
}

double freestream_mach(const Settings& settings) {
  return norm(settings.freestream.velocity) / freestream_sound(settings);
}

Physics scaled_physics(const Settings& settings) {
  Physics physics;
  physics.axisymmetric = settings.physics.axisymmetric;
  physics.flux = settings.scheme.flux;
  if (is_scalar(settings)) {
    physics.scalar = true;
    physics.diffusivity = settings.physics.diffusivity;
    physics.viscous = physics.diffusivity > 0.0;
    for (int d = 0; d < 3; ++d)
      physics.advection_velocity[d] = settings.physics.advection_velocity[d];
    return physics;
  }

  const Units units(settings);
  const GasSettings& given = settings.gas;
  physics.viscous = settings.physics.equations == EquationSet::navier_stokes;
  physics.smooth_enthalpy = settings.shock.method != ShockMethod::llav;
  // Liou's low-speed scaling is stiff in a gas at rest, so a stream slower than this counts as it.
  constexpr double lowest_cutoff = 0.3;
  physics.cutoff_mach = std::clamp(freestream_mach(settings), lowest_cutoff, 1.0);

  Gas& gas = physics.gas;
  gas.gamma = given.gamma;
  gas.conduction = given.gamma / ((given.gamma - 1.0) * given.prandtl);
  gas.temperature_floor = 0.05 * settings.freestream.pressure / units.pressure();
  gas.sutherland = !given.constant_viscosity;
  gas.sutherland_temperature = given.sutherland_temperature / units.temperature;
  gas.viscosity_scale = given.constant_viscosity.value_or(given.sutherland_coefficient *
                                                          std::sqrt(units.temperature)) /
                        (units.density * units.speed);
  return physics;
}

StateExpression freestream_state(const Settings& settings) {
  const Freestream& stream = settings.freestream;
  return {stream.density,
          {stream.velocity[0], stream.velocity[1], stream.velocity[2]},
          stream.pressure,
          0.0};
}

}  // namespace bowshock
