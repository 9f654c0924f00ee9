#include "core/physics/prescription.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"

namespace bowshock {
namespace {

constexpr double stefan_boltzmann = 5.670374419e-8;

Prescription prescribe(const Settings& settings, std::string owner, Meaning meaning,
                       std::vector<Expression> formulas) {
  const int variables = static_cast<int>(formulas.size());
  return {std::move(owner),
          {meaning, variables, Units(settings), settings.gas.gamma},
          std::move(formulas)};
}

std::vector<Expression> in_slots(const Expression& first, const VectorExpression& vector,
                                 const Expression& last, int dim) {
  std::vector<Expression> formulas{first};
  formulas.insert(formulas.end(), vector.begin(), vector.begin() + dim);
  formulas.push_back(last);
  return formulas;
}

const char* boundary_key(Meaning meaning, int slot) {
  if (meaning == Meaning::inlet)
    return slot == 0 ? "total_pressure" : slot == 1 ? "direction" : "total_temperature";
  if (meaning == Meaning::normal) return "normal";
  return slot == 0 ? "pressure" : slot == 1 ? "velocity" : "temperature";
}

std::string describe(const Prescription& given, const Flaw& flaw, const Point& position) {
  const Meaning meaning = given.conversion.meaning;
  if (meaning == Meaning::source) {
    return fmt::format("{}: \"{}\" is not a number everywhere in the mesh", given.owner,
                       given.formulas[flaw.slot].text());
  }
  const std::string place =
      fmt::format("({:g}, {:g}, {:g})", position[0], position[1], position[2]);
  if (meaning == Meaning::gas_state || meaning == Meaning::scalar_state) {
    return fmt::format("{}: at {} {}", given.owner, place,
                       flaw.lacks == Quality::positive ? "density or pressure is not positive"
                                                       : "the state is not a number");
  }
  return fmt::format("{}.{}: at {} it is not {}", given.owner, boundary_key(meaning, flaw.slot),
                     place,
                     flaw.lacks == Quality::positive    ? "a positive number"
                     : flaw.lacks == Quality::direction ? "a direction"
                                                        : "a number");
}

}  // namespace

PointValues Prescription::operator()(const Point& position, double time) const {
  PointValues values{};
  for (int v = 0; v < conversion.variables; ++v) values[v] = formulas[v](position, time);
  const Flaw flaw = conversion(values);
  if (flaw.lacks != Quality::none)
    throw InputError(describe(*this, flaw, position) + ". Correct the expression.");
  return values;
}

bool Prescription::depends_on_time() const {
  return std::any_of(formulas.begin(), formulas.end(),
                     [](const Expression& formula) { return formula.depends_on_time(); });
}

Prescription prescribe_state(const Settings& settings, const StateExpression& state, int dim,
                             const std::string& owner) {
  if (is_scalar(settings)) return prescribe(settings, owner, Meaning::scalar_state, {state.value});
  return prescribe(settings, owner, Meaning::gas_state,
                   in_slots(state.density, state.velocity, state.pressure, dim));
}

Prescription prescribe_boundary(const Settings& settings, const BoundarySettings& boundary,
                                int dim) {
  const std::string owner = "boundary." + boundary.name;
  const auto of = [&](Meaning meaning, const Expression& first, const VectorExpression& vector,
                      const Expression& last) {
    return is_scalar(settings)
               ? prescribe(settings, owner, Meaning::ready, {Expression()})
               : prescribe(settings, owner, meaning, in_slots(first, vector, last, dim));
  };
  const Units units(settings);
  switch (boundary.type) {
    case BoundaryType::far_field:
    case BoundaryType::supersonic_inlet:
    case BoundaryType::dirichlet:
      return prescribe_state(settings, boundary.state, dim, owner);
    case BoundaryType::adiabatic_wall:
      return of(Meaning::wall, 0.0, boundary.state.velocity, 0.0);
    case BoundaryType::isothermal_wall:
      return of(Meaning::isothermal_wall, 0.0, boundary.state.velocity, boundary.temperature);
    case BoundaryType::radiative_wall:
      return of(Meaning::wall, 0.0, boundary.state.velocity,
                boundary.emissivity * stefan_boltzmann * std::pow(units.temperature, 4) /
                    (units.pressure() * units.speed));
    case BoundaryType::subsonic_inlet:
      return of(Meaning::inlet, boundary.total_pressure, boundary.direction,
                boundary.total_temperature);
    case BoundaryType::pressure_outlet:
      return of(Meaning::outlet, boundary.state.pressure, {}, 0.0);
    case BoundaryType::slip_wall:
      if (boundary.normal) return of(Meaning::normal, 0.0, *boundary.normal, 0.0);
      break;
    case BoundaryType::symmetry:
    case BoundaryType::axis:
    case BoundaryType::periodic:
    case BoundaryType::supersonic_outlet:
      break;
  }
  return of(Meaning::ready, 0.0, {}, 0.0);
}

Prescription prescribe_source(const Settings& settings) {
  return prescribe(settings, "source", Meaning::source, settings.source);
}

}  // namespace bowshock
