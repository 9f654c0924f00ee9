#include "io/case/cantera_units.hpp"

#include <cmath>
#include <sstream>

#include "core/error.hpp"
#include "physics/real_gas/mechanism.hpp"

namespace bowshock {
namespace {

double size_of_name(const std::string& name) {
  constexpr double calorie = 4.184;
  static const std::map<std::string, double> sizes{{"1", 1.0},
                                                   {"m", 1.0},
                                                   {"cm", 1e-2},
                                                   {"mm", 1e-3},
                                                   {"s", 1.0},
                                                   {"ms", 1e-3},
                                                   {"us", 1e-6},
                                                   {"min", 60.0},
                                                   {"mol", 1.0},
                                                   {"gmol", 1.0},
                                                   {"kmol", 1e3},
                                                   {"molec", 1.0 / avogadro_number},
                                                   {"J", 1.0},
                                                   {"kJ", 1e3},
                                                   {"cal", calorie},
                                                   {"kcal", 1e3 * calorie},
                                                   {"erg", 1e-7},
                                                   {"eV", 1.602176634e-19},
                                                   {"K", molar_gas_constant},
                                                   {"Pa", 1.0},
                                                   {"kPa", 1e3},
                                                   {"MPa", 1e6},
                                                   {"bar", 1e5},
                                                   {"atm", 101325.0}};
  if (sizes.count(name) == 0) throw InputError("the unit \"" + name + "\" is unknown");
  return sizes.at(name);
}

/// Such as "cm^3/mol/s".
double size_of(const std::string& unit) {
  double size = 1.0;
  for (std::size_t start = 0; start <= unit.size();) {
    const std::size_t end = std::min(unit.find_first_of("*/", start), unit.size());
    const std::string term = unit.substr(start, end - start);
    const std::size_t caret = term.find('^');
    const double exponent =
        caret == std::string::npos ? 1.0 : std::strtod(&term[caret + 1], nullptr);
    size *= std::pow(size_of_name(term.substr(0, caret)),
                     start > 0 && unit[start - 1] == '/' ? -exponent : exponent);
    start = end + 1;
  }
  return size;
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

  [[nodiscard]] double value() const { return number * size_of(unit); }
};

}  // namespace

void CanteraUnits::set(const std::string& dimension, const std::string& unit) {
  units_[dimension] = unit;
}

double CanteraUnits::pressure(const std::string& text) const {
  return Quantity(text, units_.at("pressure")).value();
}

double CanteraUnits::activation(const std::string& text) const {
  const auto given = units_.find("activation-energy");
  const Quantity energy(text, given != units_.end()
                                  ? given->second
                                  : units_.at("energy") + "/" + units_.at("quantity"));
  return energy.value() * (energy.unit == "eV" ? avogadro_number : 1.0) / molar_gas_constant;
}

double CanteraUnits::rate_factor(const std::string& text, int order) const {
  const std::string usual = units_.at("length") + "^" + std::to_string(3 * (order - 1)) + "/" +
                            units_.at("quantity") + "^" + std::to_string(order - 1) + "/" +
                            units_.at("time");
  return Quantity(text, usual).value();
}

}  // namespace bowshock
