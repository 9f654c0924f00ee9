#include "io/case/cantera_units.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <sstream>

#include "core/error.hpp"
#include "physics/real_gas/mechanism.hpp"

namespace bowshock {
namespace {

/// The powers of length, time, amount and energy.
using Dimensions = std::array<double, 4>;

struct Unit {
  double size;
  Dimensions dimensions;
};

constexpr Dimensions of_length{1, 0, 0, 0};
constexpr Dimensions of_time{0, 1, 0, 0};
constexpr Dimensions of_amount{0, 0, 1, 0};
constexpr Dimensions of_energy{0, 0, 0, 1};
constexpr Dimensions of_molar_energy{0, 0, -1, 1};
constexpr Dimensions of_pressure{-3, 0, 0, 1};

Unit unit_named(const std::string& name) {
  constexpr double calorie = 4.184;
  static const std::map<std::string, Unit> units{{"1", {1.0, {}}},
                                                 {"m", {1.0, of_length}},
                                                 {"cm", {1e-2, of_length}},
                                                 {"mm", {1e-3, of_length}},
                                                 {"s", {1.0, of_time}},
                                                 {"ms", {1e-3, of_time}},
                                                 {"us", {1e-6, of_time}},
                                                 {"min", {60.0, of_time}},
                                                 {"mol", {1.0, of_amount}},
                                                 {"gmol", {1.0, of_amount}},
                                                 {"kmol", {1e3, of_amount}},
                                                 {"molec", {1.0 / avogadro_number, of_amount}},
                                                 {"J", {1.0, of_energy}},
                                                 {"kJ", {1e3, of_energy}},
                                                 {"cal", {calorie, of_energy}},
                                                 {"kcal", {1e3 * calorie, of_energy}},
                                                 {"erg", {1e-7, of_energy}},
                                                 {"eV", {1.602176634e-19, of_energy}},
                                                 {"K", {molar_gas_constant, of_molar_energy}},
                                                 {"Pa", {1.0, of_pressure}},
                                                 {"kPa", {1e3, of_pressure}},
                                                 {"MPa", {1e6, of_pressure}},
                                                 {"bar", {1e5, of_pressure}},
                                                 {"atm", {101325.0, of_pressure}}};
  if (units.count(name) == 0) throw InputError("the unit \"" + name + "\" is unknown");
  return units.at(name);
}

/// Such as "cm^3/mol/s".
Unit unit_of(const std::string& text) {
  Unit unit{1.0, {}};
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find_first_of("*/", start), text.size());
    const std::string term = text.substr(start, end - start);
    const std::size_t caret = term.find('^');
    double exponent = caret == std::string::npos ? 1.0 : std::strtod(&term[caret + 1], nullptr);
    if (start > 0 && text[start - 1] == '/') exponent = -exponent;
    const Unit factor = unit_named(term.substr(0, caret));
    unit.size *= std::pow(factor.size, exponent);
    for (std::size_t d = 0; d < unit.dimensions.size(); ++d)
      unit.dimensions.at(d) += exponent * factor.dimensions.at(d);
    start = end + 1;
  }
  return unit;
}

struct Quantity {
  double number = 0.0;
  std::string unit;

  Quantity(const std::string& text, const std::string& usual_unit) {
    std::istringstream stream(text);
    if (!(stream >> number)) throw InputError("\"" + text + "\" is no number");
    for (std::string part; stream >> part;) unit += part;
    if (unit.empty()) unit = usual_unit;
  }

  [[nodiscard]] double value(const std::string& fitting_unit) const {
    const Unit given = unit_of(unit);
    if (given.dimensions != unit_of(fitting_unit).dimensions)
      throw InputError("the unit " + unit + " does not fit here; use one such as " + fitting_unit);
    return number * given.size;
  }
};

}  // namespace

void CanteraUnits::set(const std::string& dimension, const std::string& unit) {
  units_[dimension] = unit;
}

double CanteraUnits::pressure(const std::string& text) const {
  return Quantity(text, units_.at("pressure")).value("Pa");
}

double CanteraUnits::activation(const std::string& text) const {
  const auto given = units_.find("activation-energy");
  Quantity energy(text, given != units_.end() ? given->second
                                              : units_.at("energy") + "/" + units_.at("quantity"));
  if (energy.unit == "eV") energy.unit = "eV/molec";
  return energy.value("J/mol") / molar_gas_constant;
}

double CanteraUnits::rate_factor(const std::string& text, int order) const {
  const auto made_of = [=](const std::string& length, const std::string& amount,
                           const std::string& time) {
    return fmt::format("{}^{}/{}^{}/{}", length, 3 * (order - 1), amount, order - 1, time);
  };
  return Quantity(text, made_of(units_.at("length"), units_.at("quantity"), units_.at("time")))
      .value(made_of("cm", "mol", "s"));
}

}  // namespace bowshock
