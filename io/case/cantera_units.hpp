#pragma once

#include <map>
#include <string>

namespace bowshock {

/// The default units of part of a file in Cantera's YAML. Values are in SI units with moles. Every
/// member throws InputError for text that it cannot read.
class CanteraUnits {
 public:
  /// An entry of a `units` table.
  void set(const std::string& dimension, const std::string& unit);

  // Each takes a number, or a number and its unit.
  [[nodiscard]] double pressure(const std::string& text) const;
  /// In K.
  [[nodiscard]] double activation(const std::string& text) const;
  /// Of a reaction between so many molecules.
  [[nodiscard]] double rate_factor(const std::string& text, int order) const;

 private:
  std::map<std::string, std::string> units_{
      {"length", "m"}, {"quantity", "kmol"}, {"time", "s"}, {"energy", "J"}, {"pressure", "Pa"}};
};

}  // namespace bowshock
