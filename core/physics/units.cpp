#include "core/physics/units.hpp"

#include <algorithm>
#include <sstream>

#include "core/error.hpp"

namespace bowshock {
namespace {

bool is_scalar(const Settings& settings) {
  return settings.physics.equations == EquationSet::advection_diffusion;
}

double freestream_sound(const Settings& settings) {
  return std::sqrt(settings.gas.gamma * settings.freestream.pressure / settings.freestream.density);
}

[[noreturn]] void refuse_state(const std::string& owner, const Point& position, const char* fault) {
  std::ostringstream message;
  message << owner << ": at (" << position[0] << ", " << position[1] << ", " << position[2] << ") "
          << fault << ". Correct the expression.";
  throw InputError(message.str());
}

}  // namespace

Units::Units(const Settings& settings) {
  if (is_scalar(settings)) return;
  density = settings.freestream.density;
  speed = std::max(norm(settings.freestream.velocity), freestream_sound(settings));
  temperature = speed * speed / settings.gas.gas_constant;
}

double Units::variable(int index, int count) const {
  if (index == 0) return density;
  return index == count - 1 ? pressure() : density * speed;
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

std::vector<double> scaled_state(const Settings& settings, const StateExpression& state, int dim,
                                 const Point& position, double time, const std::string& owner) {
  std::vector<double> values;
  if (is_scalar(settings)) {
    values.push_back(state.value(position, time));
  } else {
    const Units units(settings);
    const double density = state.density(position, time) / units.density;
    const double pressure = state.pressure(position, time) / units.pressure();
    if (density <= 0.0 || pressure <= 0.0) {
      refuse_state(owner, position, "density or pressure is not positive");
    }
    values.push_back(density);
    double energy = pressure / (settings.gas.gamma - 1.0);
    for (int d = 0; d < dim; ++d) {
      const double velocity = state.velocity[d](position, time) / units.speed;
      values.push_back(density * velocity);
      energy += 0.5 * density * velocity * velocity;
    }
    values.push_back(energy);
  }
  if (!std::isfinite(values.back())) refuse_state(owner, position, "the state is not a number");
  return values;
}

StateExpression freestream_state(const Settings& settings) {
  const Freestream& stream = settings.freestream;
  return {stream.density,
          {stream.velocity[0], stream.velocity[1], stream.velocity[2]},
          stream.pressure,
          0.0};
}

}  // namespace bowshock
